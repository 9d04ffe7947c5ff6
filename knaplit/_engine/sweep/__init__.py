# From book/source/engine/sweep/index.ipynb (ad289005). Edited? `make untangle`.
"""The sweep: its driver, its states, two lists and exact fills."""
