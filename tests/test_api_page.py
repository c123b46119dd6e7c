import doctest
import re
from pathlib import Path

import nwfs_engine

PAGE = Path(__file__).parents[1] / "docs" / "api.md"


def test_the_examples_run_as_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_every_public_name_is_described():
    described = set(re.findall(r"(?m)(?:`|^)(\w+)[`(]", PAGE.read_text(encoding="utf-8")))
    assert set(nwfs_engine.__all__) <= described
