# From book/source/files/index.ipynb (d9ac1fb5). Edited? `make untangle`.
"""Readers and writers."""
