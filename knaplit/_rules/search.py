# From book/source/rules/search.ipynb (8d2a106f). Edited? `make untangle`.
"""Choose the search that a question about items with rules needs."""

import importlib
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from knaplit._engine.runtime.run import Run
from knaplit._errors import InputError
from knaplit._items import Items
from knaplit._numbers.exact import Array, Number, dot, floor_units
from knaplit._rules.clusters import Cluster, spans_all
from knaplit._rules.domains import Domains, domains_of
from knaplit._rules.general import GeneralSearch
from knaplit._rules.model import Goal, Model, model_of
from knaplit._rules.rule import Rule
from knaplit._rules.sweep_search import SweepSearch

Search: TypeAlias = SweepSearch | GeneralSearch


def _refuse_method(method: str, known: tuple[str, ...], rule: str) -> None:
    if method not in known:
        raise InputError(
            f"the method {method!r} cannot obey the rule {rule}: choose from {', '.join(known)}"
        )


def _telling_rule(cluster: Cluster, items: Items) -> str:
    rule = max(cluster.rows, key=lambda row: (spans_all(row), len(row.items))).rule
    assert rule is not None
    return f"[{rule._words(items.names)}]"


def search_for(
    items: Items, rules: Sequence[Rule], goal: Goal, run: Run, method: str = "auto"
) -> Search | None:
    """Prepare the search for a goal, or return None if that shows that nothing fits."""
    model = model_of(items, rules, goal, run)
    return model and _search_of(model, items, run, method)


def _search_of(model: Model, items: Items, run: Run, method: str = "auto") -> Search | None:
    if not (domains := domains_of(model, run)):
        return None
    if isinstance(domains, Domains):
        if method != "auto" and (clusters := domains.listed.clusters):
            known = "auto", "nu", "ds", "sweep", "tiles"
            _refuse_method(method, known, _telling_rule(clusters[0], items))
        return SweepSearch(domains)
    rule = _telling_rule(domains, items)
    _refuse_method(method, ("auto", "ds"), rule)
    try:
        importlib.import_module("ortools.sat.python.cp_model")
    except ImportError as error:
        many = f", with the others that tie these {len(domains.items):,} items together,"
        raise ImportError(
            f"the rule {rule}{many * (len({id(row.rule) for row in domains.rows}) > 1)} needs "
            "OR-Tools. Run `pip install ortools`, or install knaplit[rules], which includes "
            "it: pip install '.[rules]' in the folder of knaplit's source"
        ) from error
    return GeneralSearch(model, run)


def goal_of(items: Items, lo: Number, hi: Number, spare: int = 0) -> Goal:
    """State the usual goal, for a window in the user's units."""
    ends = (floor_units(end, items._weights.places) for end in (lo, hi))
    return Goal(items._weights.units, items._profits.units, next(ends), next(ends), spare)


def highest(items: Items, values: Array, run: Run, rules: Sequence[Rule]) -> int | None:
    """Return the largest sum of these values that obeys the rules, or None if none does."""
    with run.holding():
        goal = Goal(np.zeros(len(items), np.int64), values, 0, 0)
        search = search_for(items, rules, goal, run)
        counts = search.best(0) if search else None
    return None if counts is None else dot(values, counts)


def possible(items: Items, rules: Sequence[Rule], goal: Goal, run: Run) -> bool:
    """Tell whether any selection obeys the rules and fits. Often the lightest one does."""
    if not (model := model_of(items, rules, goal, run)):
        return False
    lightest = np.where(model.weights < 0, model.upper, model.lower).tolist()
    if all(row.holds(lightest) for row in run.watched(model.rows)):
        return True
    search = _search_of(model, items, run)
    if isinstance(search, SweepSearch):
        return search.domains.least_weight() <= goal.hi
    return search is not None and search.richest(goal.hi) is not None
