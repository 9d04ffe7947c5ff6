# From book/source/engine/paper/index.ipynb (2046cb37). Edited? `make untangle`.
"""The paper's methods, compiled: DP, NU, HS, DS and Mix."""
