# From book/source/main.ipynb (9ba733a5). Edited? `make untangle`.
"""Run the command line as `python -m knaplit`."""

import sys

from knaplit._cli import main

if __name__ == "__main__" and __package__:
    sys.exit(main())
