# From book/source/rules/clusters.ipynb (c16ac57b). Edited? `make untangle`.
"""Split the rows into clusters, and list the options of each."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from knaplit._engine.runtime.run import Run
from knaplit._rules.rows import Row

Option: TypeAlias = tuple[tuple[int, int], ...]  # items, each with its number of copies


class Cluster(NamedTuple):
    """Items, and all the rows that any of them is in."""

    items: list[int]
    rows: list[Row]


def clusters_of(rows: list[Row], run: Run) -> Iterator[Cluster]:
    """Yield the clusters, in the order of their first rows."""
    near: dict[int, list[int]] = {}
    for place, row in enumerate(run.watched(rows)):
        for item in row.items:
            near.setdefault(item, []).append(place)
    seen = [False] * len(rows)
    for first in range(len(rows)):
        cluster, waiting = Cluster([], []), [first]
        while waiting:
            if not seen[place := waiting.pop()]:
                run.check()
                seen[place] = True
                cluster.rows.append(rows[place])
                for item in rows[place].items:
                    if others := near.pop(item, None):
                        cluster.items.append(item)
                        waiting += others
        if cluster.rows:
            yield cluster


def _group_options(
    cluster: Cluster, lower: list[int], upper: list[int]
) -> list[Option] | None:
    """List the options of a cluster that takes at most one item, or exactly one."""
    kinds = set()
    for row in cluster.rows:
        if len(row.items) < len(cluster.items) or set(row.amounts) != {row.most}:
            return None
        kinds.add(row.most)
    if kinds not in ({1}, {1, -1}) or any(lower[i] for i in cluster.items):
        return None
    options: list[Option] = [((i, 1),) for i in cluster.items if upper[i]]
    return options if -1 in kinds else [(), *options]


def _extended(
    cluster: Cluster, lower: list[int], upper: list[int], run: Run
) -> list[Option] | None:
    uses: dict[int, list[tuple[int, int, int]]] = {i: [] for i in cluster.items}
    slacks = [row.most for row in cluster.rows]
    for place, row in enumerate(cluster.rows):
        run.check()
        for i, amount in zip(row.items, row.amounts, strict=True):
            kindest = lower[i] if amount > 0 else upper[i]
            uses[i].append((place, amount, kindest))
            slacks[place] -= amount * kindest
    partial: list[tuple[Option, list[int]]] = [((), slacks)]
    for i in cluster.items:
        ranges = []
        for _, slacks in partial:
            run.check()
            fewest, most = lower[i], upper[i]
            for place, amount, _ in uses[i]:
                if amount > 0:
                    most = min(most, lower[i] + slacks[place] // amount)
                else:
                    fewest = max(fewest, upper[i] - slacks[place] // -amount)
            ranges.append(range(fewest, most + 1))
        if (count := sum(map(len, ranges))) > run.plan.cluster_options:
            return None
        each = 300 + 8 * len(cluster.items) + 8 * len(cluster.rows) + 32 * len(uses[i])
        with run.holding():
            run.keep((len(partial) + count) * each, "the list of options")
        longer = []
        for (option, slacks), allowed in zip(partial, ranges, strict=True):
            for copies in allowed:
                run.check()
                left = slacks.copy()
                for place, amount, kindest in uses[i]:
                    left[place] -= amount * (copies - kindest)
                longer.append(((*option, (i, copies)) if copies else option, left))
        partial = longer
    return [option for option, _ in partial]


def spans_all(row: Row) -> bool:
    """Tell whether a row comes from a limit, or from a count over all items."""
    return row.rule is not None and row.rule._of is None


def options_of(
    cluster: Cluster, lower: list[int], upper: list[int], run: Run
) -> list[Option] | None:
    """List every way to obey a cluster's rows, or return None if there are too many."""
    if (options := _group_options(cluster, lower, upper)) is not None:
        return options
    if len(cluster.items) > run.plan.cluster_items or any(map(spans_all, cluster.rows)):
        return None
    return _extended(cluster, lower, upper, run)
