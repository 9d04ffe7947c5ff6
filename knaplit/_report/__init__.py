# From book/source/report/index.ipynb (f1be0bf1). Edited? `make untangle`.
"""A report for the people who decide, as a page or as a workbook."""

from html import escape
from os import PathLike
from typing import overload

from knaplit._engine.runtime.run import Run
from knaplit._errors import InputError
from knaplit._files.write import delivered, write_whole
from knaplit._items import Items
from knaplit._moved import give_public_names
from knaplit._numbers.exact import EXACT, Number, Numeric, exact, text
from knaplit._report.findings import Findings
from knaplit._report.page import page_pieces
from knaplit._report.wording import Wording
from knaplit._solve import budget_of


class Report(Findings):
    """The answers to a committee's questions. Get one from `report`.

    It shows itself in a notebook. To show it or to write it starts no solve.

    Attributes
    ----------
    items : Items
        What there was to choose from.
    capacity, spread : int or Decimal
        The budget, and the share of it by which the range reaches to either side.
    best : Solution
        The plan, which is the one that `solve` returns.
    runners_up : list of Solution
        Up to five next best plans.
    safe, on_edge, never : list of int
        The items that are in the best plan at all budgets of the range, at some, and at
        none. Where plans tie, one of them counts.
    on_grid : bool
        Whether the range was too much work, so that a grid of budgets stands for it.
    """

    @overload
    def to_html(self, path: None = None) -> str: ...

    @overload
    def to_html(self, path: str | PathLike[str]) -> None: ...

    def to_html(self, path: str | PathLike[str] | None = None) -> str | None:
        """Write one HTML file that needs nothing else, or return its text."""
        return delivered(page_pieces(Wording(self)), path)

    @overload
    def to_xlsx(self, path: None = None) -> bytes: ...

    @overload
    def to_xlsx(self, path: str | PathLike[str]) -> None: ...

    def to_xlsx(self, path: str | PathLike[str] | None = None) -> bytes | None:
        """Write a workbook with a sheet for each question, or return its bytes.

        A number of more than 15 digits is written as text, since a spreadsheet would round it.
        """
        from knaplit._files.sheets import workbook_of

        words = Wording(self)
        book = workbook_of([*words.sections(), words.staircase()])
        if path is None:
            return book
        write_whole(path, [book])
        return None

    def __repr__(self) -> str:
        """Summarise the report in one line."""
        return (
            f"<Report: {len(self.best.indices):,} of {len(self.items):,} items for a budget of "
            f"{text(self.capacity)}, {len(self.on_edge):,} on the edge>"
        )

    def _repr_html_(self) -> str:
        page = self.to_html().replace('<a href="#', '<a href="about:srcdoc#')
        return (
            '<iframe title="Report" sandbox="allow-scripts" '
            'style="width:100%;height:36rem;border:1px solid #888" '
            f'srcdoc="{escape(page)}"></iframe>'
        )


give_public_names([Report])


def share_of(spread: Numeric) -> Number:
    """Read a spread, such as 0.1 or "10%"."""
    percent = isinstance(spread, str) and spread.endswith("%")
    share = exact(str(spread)[:-1] if percent else spread, "the spread")
    share = exact(EXACT.scaleb(share, -2), "the spread") if percent else share
    if not 0 <= share <= 1:
        raise InputError(
            f"the spread is a share of the budget from 0 to 1, such as 0.1 or 10%, not {spread}"
        )
    return share


def report(
    items: Items,
    capacity: Numeric | None = None,
    spread: Numeric = 0.1,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: bool | None = None,
) -> Report:
    """Answer what a committee asks about a budget, for a page or a workbook.

    The report says what to fund, what more or less money would buy, which items are safe,
    why the others are out, which rules bind, and what the runners-up are.

    Parameters
    ----------
    items : Items
        What there is to choose from. If they come from `read`, the report also shows the
        file's other columns.
    capacity : number, optional
        The budget. By default it is `items.capacity`.
    spread : number, optional
        How far to look on either side, as a share of the budget: 0.1 or "10%".
    time_limit, memory_limit, progress : optional
        As for `knapsack_function`. They apply to all the searches together.

    Returns
    -------
    Report

    Raises
    ------
    InputError, LimitError, ImportError
        As for `solve`, but a `LimitError` carries no selection.

    Examples
    --------
    >>> import knaplit as kl
    >>> r = kl.report(kl.Items(weights=[3, 4, 5, 20], profits=[4, 5, 7, 30]), 9, spread=0.2)
    >>> r.best.indices, r.on_edge, r.never
    ([1, 2], [0, 1, 2], [3])
    >>> "Why is this one out?" in r.to_html()
    True
    """
    budget, share = budget_of(items, capacity), share_of(spread)
    return Report(items, budget, share, Run(time_limit, memory_limit, progress))
