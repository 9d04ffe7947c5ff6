# From book/source/engine/runtime/index.ipynb (061db81e). Edited? `make untangle`.
"""What every method runs under: the compiler, its cache, limits and counts."""
