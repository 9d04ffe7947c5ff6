# From book/source/teaching/planner/index.ipynb (aef7b7d5). Edited? `make untangle`.
"""The planner: a page on which a reader plans a budget of their own."""

from knaplit._teaching.planner.settings import SETTINGS
from knaplit._teaching.steps.player import offer


class Planner:
    """What stands in a notebook where the page will build its planner."""

    def _repr_html_(self) -> str:
        settings = [{"key": key, **each._asdict()} for key, each in SETTINGS.items()]
        return offer("planner", settings, "plan a budget here")

    def __repr__(self) -> str:
        """Say what stands here."""
        return "<The planner, which runs in the online book>"
