# From book/source/teaching/index.ipynb (23248538). Edited? `make untangle`.
"""What only the book needs: steppers, in-page checks and figures."""
