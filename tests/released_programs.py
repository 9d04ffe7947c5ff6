"""Small programs and command lines, on made-up data, whose answers every release must keep.

To record a release, run this file with that release installed:

    python tests/released_programs.py > tests/data/released/COMMIT-answers.json

It records only what the release takes. A record is never edited, except to correct a
wrong answer, and a program that a record names is never changed.
"""

import contextlib
import io
import json
import shlex
import sys
import warnings
from pathlib import Path
from unittest import mock

import pandas as pd

import knaplit as kl
from knaplit._cli import main

INPUTS = Path(__file__).parent / "data" / "inputs"
TABLE = "name,cost,value\nShed,3,4\nGate,4,5\nPond,5,7\n"
RECORDS = [{"weight": 3, "profit": 4}, {"weight": 4, "profit": 5}]


def three(**more):
    return kl.Items(weights=[3, 4, 5], profits=[4, 5, 7], names=["a", "b", "c"], **more)


def best(solution):
    return solution.weight, solution.profit, solution.indices


def read(source, **options):
    items = kl.read(io.StringIO(source) if isinstance(source, str) else source, **options)
    return items.weights.tolist(), items.profits.tolist(), items.names


def budget(text):
    return kl.read(io.StringIO(text)).capacity


def with_column(title, cell):
    header, *rows = TABLE.splitlines()
    return "".join([f"{header},{title}\n", *(f"{row},{cell}\n" for row in rows)])


def online():
    knapsack = kl.OnlineKnapsack(4, 9)
    keys = [knapsack.add(*item) for item in [(3, 4), (4, 5), (5, 7)]]
    knapsack.remove(keys[0])
    return list(knapsack.function)


def command(line, typed=""):
    """Run a command that must succeed, and return its lines."""
    words = [str(INPUTS / w[1:]) if w[0] == "@" else w for w in shlex.split(line)]
    with (
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed.encode()))),
        contextlib.redirect_stdout(out := io.StringIO()),
    ):
        if status := main(words):
            raise kl.InputError(f"exit status {status}")
    lines = out.getvalue().splitlines()
    return [json.loads(line, parse_float=str) if line[0] == "{" else line for line in lines]


def solved(options, typed=""):
    return command(f"solve {options} --format json", typed)


PROGRAMS = {
    "function": lambda: list(kl.knapsack_function(three())),
    "window": lambda: list(kl.knapsack_function(three(), 5, 9, "nu")),
    "selection": lambda: best(kl.knapsack_function(three()).selection(8)),
    "solve": lambda: best(kl.solve(three(quantities=[2, 1, 1]), 6)),
    "inverse": lambda: best(kl.solve_inverse(three(), 10)),
    "floats": lambda: best(kl.solve(kl.Items(weights=[0.1, 0.2], profits=[1, 2]), 0.3)),
    "rounded": lambda: three().rounded(weights=2).weights.tolist(),
    "to_csv": lambda: kl.knapsack_function(three()).to_csv(),
    "saved": lambda: list(kl.load(kl.knapsack_function(three()).to_json())),
    "online": online,
    "example": lambda: best(kl.solve(kl.read(kl.example_path()), 775)),
    "rules": lambda: best(kl.solve(three().with_rules(kl.Rule.needs("c", "b")), 8)),
    "alternatives": lambda: list(map(best, kl.alternatives(three(), 8, 3))),
    "sensitivity": lambda: list(kl.sensitivity(three(), 8).without_item),
    "frame": lambda: read(pd.DataFrame(RECORDS)),
    "German table": lambda: read("Projekt;Kosten;Nutzen\nDach;1.250,50 €;7\n"),
    "layout": lambda: read("2 10\n3 4\n4 5\n", layout="n c (w p)"),
    "list of decimals": lambda: read("9\n[4,5, 2,25]\n", layout="c (w=p)"),
    "stray cell": lambda: read(INPUTS / "stray-cell.xlsx"),
    "nested parts": lambda: read(INPUTS / "nested-parts.json"),
    "one nested problem": lambda: read(INPUTS / "nested-parts.json", sheet=2),
    "budget column of -1": lambda: read(INPUTS / "budget-column.csv"),
    "unclear budget column": lambda: read(with_column("capacity", '"1,250"')),
    "budget key of -1": lambda: read(json.dumps([r | {"budget": -1} for r in RECORDS])),
    "other name for a budget": lambda: read(
        json.dumps({"max_weight": -1, "items": RECORDS})
    ),
    "budget beside the table": lambda: read("Plans,,,Budget,-1\n" + TABLE),
    "budget with a remark": lambda: read("Budget,-1,none yet\n" + TABLE),
    "budget and max weight": lambda: budget("Budget,7\nMax weight,20\n" + TABLE),
    "key called column 1": lambda: read(json.dumps([{"column 1": 0} | r for r in RECORDS])),
    "valor and lucro": lambda: read("nome,custo,valor,lucro\na,3,4,1\n"),
    "value and its share": lambda: read(with_column("Value % of cost", 9)),
    "hours and salary": lambda: read("name,hours,salary,points\na,3,900,4\n"),
    "knaplit solve": lambda: solved("- --capacity 8", TABLE),
    "knaplit solve as CSV": lambda: command("solve - --budget 8 --format csv", TABLE),
    "knaplit solve 8.000": lambda: solved("- --capacity 8.000 --decimal ,", TABLE),
    "knaplit solve 1_000": lambda: solved("- --capacity 1_000", TABLE),
    "knaplit solve with rules": lambda: solved("- --capacity 8 --require Gate", TABLE),
    "knaplit solve --top": lambda: solved("- --capacity 8 --top 2", TABLE),
    "knaplit inverse": lambda: command("inverse - --profit 1e1 --format json", TABLE),
    "knaplit function": lambda: command("function - --from 4 --to 9 --format csv", TABLE),
    "knaplit stream": lambda: command("stream --to 9", "3,4\n4 5\nremove 0\n"),
    "knaplit stream with a group": lambda: command(
        "stream --to 9", with_column("group", "x")
    ),
    "knaplit stream with needs_review": lambda: command(
        "stream --to 9", json.dumps(RECORDS[0] | {"needs_review": True, "required": 1})
    ),
    "knaplit solve Pabulib": lambda: solved("@threshold.pb"),
    "knaplit solve a benchmark": lambda: solved("-", "2 7\n4 3\n5 4\n"),
}


def answer_of(name):
    """Run a program, and return its answer as JSON would hold it."""
    with warnings.catch_warnings(action="ignore"):
        return json.loads(json.dumps(PROGRAMS[name](), default=str))


if __name__ == "__main__":
    lines = []
    for name in PROGRAMS:
        with contextlib.suppress(ValueError, AttributeError, TypeError):
            lines.append(f"{json.dumps(name)}: {json.dumps(answer_of(name))}")
    print("{\n" + ",\n".join(lines) + "\n}")
