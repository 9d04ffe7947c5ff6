# From book/source/engine/wide/index.ipynb (8a43f077). Edited? `make untangle`.
"""Wide windows: tiles, blocks and workers."""
