# Tangled from book/inside.ipynb (9f137310). Edited? `make untangle`.
"""Tables, plots, steppers and the explorer."""
