# From book/source/teaching/steps/index.ipynb (01feed72). Edited? `make untangle`.
"""The steppers: a trace of the plain code, told in sentences and pictures."""
