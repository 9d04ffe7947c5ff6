# From book/source/plain/input.ipynb (94e9757e). Edited? `make untangle`.
"""Refuse arguments for which the plain algorithms would give a wrong answer."""

import inspect
import operator
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from ._points import Point

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def whole(value: Any, what: str, least: int | None) -> int:
    """Return the value as a Python int, or say what is wrong with it."""
    try:
        number = operator.index(value)
        if least is None or number >= least:
            return number
    except TypeError:
        pass
    size = "" if least is None else f" of at least {least}"
    raise ValueError(f"{what} must be an integer{size}, not {value!r}")


def checked_pair(pair: Any, what: str, least: int | None) -> Point:
    """Return an item or an option as two integers."""
    try:
        w, p = pair
    except (TypeError, ValueError):
        raise ValueError(
            f"{what} must be a weight and a profit, such as (5, 8), not {pair!r}"
        ) from None
    return whole(w, f"the weight of {what}", least), whole(
        p, f"the profit of {what}", least
    )


def checked_items(items: Iterable[Any]) -> list[Point]:
    """Return the items as pairs of positive integers."""
    return [checked_pair(item, f"item {j}", 1) for j, item in enumerate(items)]


def checked_clusters(clusters: Iterable[Any]) -> list[list[Point]]:
    """Return each cluster as a list of pairs of integers, which may have any sign."""
    lists = []
    for k, cluster in enumerate(clusters):
        if not isinstance(cluster, Iterable) or not (options := list(cluster)):
            raise ValueError(
                f"cluster {k} must be a list of one or more options, "
                f"such as [(0, 0), (5, 8)], not {cluster!r}"
            )
        lists.append(
            [
                checked_pair(option, f"option {j} of cluster {k}", None)
                for j, option in enumerate(options)
            ]
        )
    return lists


def whole_numbers(**given: Any) -> dict[str, int]:
    """Return a capacity, a profit or the ends of a window as integers."""
    numbers = {name: whole(value, name, 0) for name, value in given.items()}
    if (lo := numbers.get("lo", 0)) > (hi := numbers.get("hi", lo)):
        raise ValueError(f"the window is empty: lo = {lo} is above hi = {hi}")
    return numbers


def checked(
    method: Callable[Arguments, Result],
    check_first: Callable[[Any], object] = checked_items,
) -> Callable[Arguments, Result]:
    """Put the checks in front of a method, whose later arguments are all numbers."""
    signature = inspect.signature(method)
    first = next(iter(signature.parameters))
    run: Callable[..., Result] = method

    @wraps(method)
    def careful(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        given = signature.bind(*args, **kwargs).arguments
        return run(check_first(given.pop(first)), **whole_numbers(**given))

    careful.__module__ = str(__package__)  # where `pickle` and `help` look for it
    return careful
