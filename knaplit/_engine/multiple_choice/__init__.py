# From book/source/engine/multiple_choice/index.ipynb (11d5c19d). Edited? `make untangle`.
"""The sweep over clusters of options, of which a selection takes one each."""
