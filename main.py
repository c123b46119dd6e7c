"""Opens the window: python main.py [FILE]. The first start sets up .venv."""

import sys

import bootstrap

if __name__ == "__main__":
    bootstrap.prepare()

    from nwfs_launch import main

    sys.exit(main())
