# From book/source/teaching/page/examples.ipynb (51cb209a). Edited? `make untangle`.
"""Run an example of the book, after the examples above it."""

from collections.abc import Callable

from knaplit._teaching.page.blame import described, line_of
from knaplit._teaching.page.running import Printed, new_names, run_cell
from knaplit._teaching.page.verdict import Verdict, block, paragraph


def run_example(code: str, before: list[str], show: Callable[[str], object]) -> Verdict:
    """Run the cells `before` in silence, and then the code. What it prints goes to `show`."""
    names, shown = new_names(), list[str]()
    for earlier in before:
        if error := run_cell(earlier, names, Printed()):
            words = (
                "An example further up stopped with an error. Mend it, or press its Reset."
            )
            report = paragraph(words, "kl-failed") + block(
                described(error, earlier), "kl-error"
            )
            return Verdict(False, report)

    def display(value: object) -> None:
        rich = getattr(value, "_repr_html_", None) if not isinstance(value, type) else None
        if markup := rich and rich():
            shown.append(f'<div class="kl-shown">{markup}</div>')
        else:
            print(repr(value))

    if error := run_cell(code, names, printed := Printed(show), display):
        report = paragraph("The code stopped with an error.", "kl-failed")
        return Verdict(
            False, report + block(described(error, code), "kl-error"), line_of(error, code)
        )
    silent = paragraph("The code has run, and printed nothing.", "kl-point")
    return Verdict(False, "".join(shown) or silent * (not printed.tell()))
