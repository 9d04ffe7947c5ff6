"""Made-up towns, each with a file of projects, a budget and a cap on each department."""

from typing import NamedTuple

import numpy as np

KINDS = "dollars", "thousands", "votes"
DEPARTMENTS = (
    "Roads Parks Schools Housing Water Culture Sport Health Transit Safety Energy Waste"
)


class Town(NamedTuple):
    """The text of a CSV file, and two amounts."""

    text: str
    budget: int
    cap: int


def town(kind: str, seed: int, size: int = 300) -> Town:
    """Make projects with log-normal costs, and money for 40% of them.

    Each of the twelve caps is a twelfth of 1.05 budgets, so that most of them bind. A benefit
    is 0.5 to 2.5 times the cost, or a number of votes that does not depend on it.
    """
    dice = np.random.default_rng(seed)
    hundreds = dice.lognormal(7.4, 0.9, size).astype(int) + 50
    costs = hundreds // 10 if kind == "thousands" else hundreds * 100
    returns = costs * dice.uniform(0.5, 2.5, size)
    benefits = (dice.lognormal(5.5, 0.8, size) if kind == "votes" else returns).astype(int)
    departments = dice.choice(DEPARTMENTS.split(), size)
    rows = (
        f"{department} project {number},{department},{cost},{benefit}\n"
        for number, (department, cost, benefit) in enumerate(
            zip(departments, costs, benefits, strict=True), 1
        )
    )
    budget = int(costs.sum()) * 2 // 5
    return Town(
        "Project,Department,Cost,Benefit\n" + "".join(rows), budget, budget * 105 // 1200
    )
