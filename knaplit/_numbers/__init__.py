# From book/source/numbers/index.ipynb (aa6816ab). Edited? `make untangle`.
"""Exact numbers, the digits of floats, and their noise."""
