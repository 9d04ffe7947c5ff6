"""A type checker takes what runs, and knows what an error carries."""

import re

import pytest

PROGRAM = """
import numpy as np
import knaplit as kl

one = np.int64(1)
items = kl.generate("uncorrelated", np.int64(9), max_value=np.int32(50), seed=one)
items = items.with_rules(
    kl.Rule.require(one), kl.Rule.exclude(one + 1), kl.Rule.needs(one, one + 2),
    kl.Rule.at_most(one, of=np.arange(2)), kl.Rule.at_least(one, of=[one]),
    kl.Rule.exactly(one, of=[one, 2]),
)
kl.alternatives(items, 200, k=one)
kl.knapsack_function(kl.Items(weights=[1], profits=[1], places=one), workers=one)
online = kl.OnlineKnapsack(0, 9, places=one)
online.remove(np.int64(online.add(1, 1)))
"""


def test_numpy_integers_pass_and_the_selection_in_hand_has_its_type():
    api = pytest.importorskip("mypy.api")
    exec(PROGRAM, {})
    asked = "reveal_type(kl.LimitError().best)\nreveal_type(kl.LimitError().bound)"
    said, _, status = api.run(
        ["--config-file=", "--follow-imports=silent", "-c", PROGRAM + asked]
    )
    assert status == 0, said
    assert re.search(r'Solution \| None"\n.*int \| decimal.Decimal \| None"', said)


def test_a_name_that_loads_on_first_use_has_its_type_and_a_misspelt_one_has_none():
    api = pytest.importorskip("mypy.api")
    program = "import knaplit as kl\nreveal_type(kl.read(kl.example_path()))\nkl.plain.nu\nkl.raed"
    said, _, _ = api.run(["--config-file=", "--follow-imports=silent", "-c", program])
    assert re.search(
        r'Items"\n.*:4: error: Module has no attribute "raed".*\nFound 1', said
    )
