# From book/source/teaching/steps/tree.ipynb (bb071d6b). Edited? `make untangle`.
"""Frames that grow the search tree of Horowitz and Sahni."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from types import SimpleNamespace
from typing import TypeAlias

from knaplit._show.frame import Frame
from knaplit._show.palette import FAINT, NEW
from knaplit._teaching.steps.canvas import Canvas, Place
from knaplit._teaching.steps.frames import counted, named, numbers_of
from knaplit._teaching.steps.trace import trace
from knaplit.plain._hs import hs
from knaplit.plain._points import Point

Node: TypeAlias = tuple[bool, ...]
Tag: TypeAlias = tuple[str, str]  # a node's kind of mark, and the number beside it


def _node(now: SimpleNamespace) -> Node:
    return tuple(level in now.packed for level in range(min(now.j, now.n)))


def _places(nodes: set[Node]) -> dict[Node, Place]:
    """Place each node above its first child, and each new branch further right."""
    whole = {node[:depth] for node in nodes for depth in range(len(node) + 1)}
    places: dict[Node, Place] = {}
    column = 0
    for node in sorted(whole, key=lambda node: [not packed for packed in node]):
        places[node] = column, -len(node)
        column += (*node, True) not in whole and (*node, False) not in whole
    return places


def _draw_tree(
    levels: list[str], places: dict[Node, Place], tags: dict[Node, Tag], now: Node
) -> str:
    width = max(x for x, _ in places.values())
    left = 12 + 7 * max(map(len, levels))
    canvas = Canvas([(0, 0), (width + 0.3, -len(levels) - 0.2)], (left, 0, 376, 270))
    for depth, words in enumerate(levels):
        canvas.text(2, canvas.at(0, -depth - 0.5)[1], words, "start")
    canvas.line([], NEW, "packed")
    canvas.line([], FAINT, "left out", dashed=True)
    for node in sorted({n[: depth + 1] for n in (*tags, now) for depth in range(len(n))}):
        edge = places[node[:-1]], places[node]
        canvas.line(edge, NEW if node[-1] else FAINT, dashed=not node[-1])
    kinds = {"bound": "bound", "dropped": "pruned", "new": "new best", "faint": ""}
    for kind, label in kinds.items():
        canvas.mark([places[n] for n, tag in tags.items() if tag[0] == kind], kind, label)
    canvas.mark([places[now]], "ring", "this node")
    for node, (kind, words) in tags.items():
        x, y = canvas.at(*places[node])
        if width <= 10 or node == now:
            beside = kind == "bound"
            canvas.text(x + 22 * beside, y + (-6 if beside else 17), words)
    return canvas.html(f"The search tree, with {counted(len(tags), 'node')} marked")


def hs_frames(items: list[Point], lo: int, hi: int) -> Iterator[Frame]:
    """Search for the best packing at the capacity `hi`."""
    visits = trace([hs], partial(hs, items, hi), most=1200)
    order = numbers_of(visits[0].after.items, items)
    places = _places({_node(visit.after) for visit in visits})
    levels = [f"{j}: {items[j]}" for j in order]
    tags: dict[Node, Tag] = {}
    for last, visit in pairwise(visits):
        was, now, lines = visit.before, visit.after, visit.lines
        node, best = _node(now), was.best[1]
        if visit.step == 2:
            node, bound = _node(was), now.bound
            caption = (
                f"With {named(order[i] for i in was.packed)} packed, the profit is {was.p} "
                f"and the room {hi - was.w}. The bound {bound} "
                + (
                    f"beats the best, {best}."
                    if bound > best
                    else f"cannot beat {best}: prune."
                )
            )
            tags = {**tags, node: ("bound" if bound > best else "dropped", f"≤{bound}")}
            if last.step == 5:
                caption = f"Back up and take out item {order[was.j - 1]}. {caption}"
                lines = last.lines + lines
        elif visit.step == 3:
            caption = f"Move forward, and pack {named(order[was.j : now.j - 1])}."
            if now.j <= now.n:
                caption += f" Item {order[now.j - 1]} does not fit, and is left out."
            if now.j >= now.n:  # Step 4 follows, and shares this frame.
                continue
        elif visit.step == 4:
            verdict = "a new best" if now.p > best else "no better"
            caption += f" All items are decided, and the profit {now.p} is {verdict}."
            tags = {**tags, node: ("new" if now.p > best else "faint", str(now.p))}
            lines = last.lines + lines
        elif visit is visits[-1]:
            node = ()
            caption = f"Nothing is left to take out, so H({hi}) = {visit.result}."
        else:
            continue
        yield Frame(caption, partial(_draw_tree, levels, places, tags, node), lines)
