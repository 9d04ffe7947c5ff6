"""The chart of items shows the selections that were computed."""

import io

import matplotlib.pyplot as plt
import pytest
from matplotlib.figure import Figure
from ruled import LOCAL, random_cases

import knaplit as kl


def rows_at(ax, budget):
    """Name the rows that have a bar just to the right of this budget."""
    titles = [label.get_text() for label in ax.get_yticklabels()]
    boxes = [path.get_extents() for bars in ax.collections for path in bars.get_paths()]
    return {
        titles[round(box.y0 + 0.36)] for box in boxes if box.x0 <= budget + 1e-6 < box.x1
    }


def test_the_bars_over_a_budget_are_its_selection(force):
    force(first_tile=1)
    for case, lo, hi in random_cases(0, 40, LOCAL):
        if case.ranking(hi):
            f = kl.knapsack_function(case.built(), lo, hi)
            ax = f.plot_items(Figure().subplots())
            for each in f.selections():
                assert rows_at(ax, max(each.weight, f.lo)) == set(each.names)


def test_items_that_never_move_share_a_row():
    items = kl.generate("uncorrelated", 200)
    f = kl.knapsack_function(items, items.capacity - 300, items.capacity)
    held = [set(each.indices) for each in f.selections()]
    always, ever = set.intersection(*held), set.union(*held)
    ax = f.plot_items(Figure().subplots())
    first, *middle, last = (label.get_text() for label in ax.get_yticklabels())
    assert (first, last) == (f"{len(always)} always in", f"{200 - len(ever)} never in")
    assert set(middle) == {f"item {i}" for i in ever - always}


def test_rows_that_are_left_out_are_counted():
    f = kl.knapsack_function(kl.generate("uncorrelated", 75))
    titles = f.plot_items(Figure().subplots()).get_yticklabels()
    assert (len(titles), titles[-1].get_text()) == (61, "15 more, not shown")


def test_a_bar_thinner_than_a_pixel_still_shows():
    items = kl.Items(weights=[10**6, 10**6 + 1], profits=[1, 2])
    ax = kl.knapsack_function(items, 0, 1_900_000).plot_items(Figure().subplots())
    assert [bars.get_linewidth()[0] > 0 for bars in ax.collections] == [False, True]


def test_a_new_figure_has_the_staircase_above_and_a_failed_one_is_closed():
    f = kl.knapsack_function(kl.Items(weights=[3, 4], profits=[4, 5], names=["$a^$", "b"]))
    ax = f.plot_items()
    ax.figure.savefig(io.BytesIO(), format="png")
    above, below = ax.figure.axes
    assert below is ax
    assert above.lines[0].get_ydata()[-1] == 9
    plt.close("all")
    with pytest.raises(kl.LimitError):
        f.plot_items(memory_limit=1)
    assert not plt.get_fignums()
