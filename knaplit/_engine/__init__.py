# From book/source/engine/index.ipynb (45b474d6). Edited? `make untangle`.
"""The compiled methods, their limits, and the choice that `auto` makes."""
