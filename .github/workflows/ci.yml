name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: pyproject.toml
      - name: Tests, style, types and the wheel
        if: runner.os == 'Linux'
        run: .ci/run
      - name: Tests
        if: runner.os == 'Windows'
        run: python tests/run.py -q -n auto
      - name: The wheel
        if: runner.os == 'Windows'
        run: .venv/Scripts/python packaging/check_wheel.py

  application:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old Ubuntu, because the folder needs the glibc that it was built with, or a newer one.
          - { os: ubuntu-22.04, python: .venv/bin/python, format: gztar }
          - { os: windows-latest, python: .venv/Scripts/python, format: zip }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
          cache: pip
          cache-dependency-path: pyproject.toml
      - if: runner.os == 'Linux'
        run: .ci/system-libraries --with-x11
      - run: python packaging/build.py
      - run: ${{ matrix.python }} packaging/check_application.py
      # An artifact loses file modes and links, so the folder goes into an archive first.
      - run: >-
          python -c "import shutil;
          shutil.make_archive('archive/nwfs-scheduler', '${{ matrix.format }}', 'dist')"
      - uses: actions/upload-artifact@v4
        with:
          name: nwfs-scheduler-${{ runner.os }}
          path: archive/
          if-no-files-found: error
