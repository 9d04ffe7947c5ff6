# From book/source/show/index.ipynb (0fb69cce). Edited? `make untangle`.
"""What a user of the package sees: listings, plots and the explorer."""
