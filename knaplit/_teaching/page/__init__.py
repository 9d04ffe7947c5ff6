# From book/source/teaching/page/index.ipynb (823df0fa). Edited? `make untangle`.
"""What runs in the reader's browser. It needs only the standard library."""
