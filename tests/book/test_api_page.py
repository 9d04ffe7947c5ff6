"""The API reference lists a class's members, inherited or not, in the order of the source."""

import re

from sphinx.cmd.build import build_main


def test_a_function_is_documented_whole_and_in_order(tmp_path):
    (tmp_path / "conf.py").write_text("extensions = ['tools.book_api']")
    (tmp_path / "index.rst").write_text(
        ".. autoclass:: knaplit.KnapsackFunction()\n"
        "   :members:\n"
        "   :special-members: __call__\n"
    )
    build_main(["-Q", "-b", "text", str(tmp_path), str(tmp_path / "out")])
    page = (tmp_path / "out" / "index.txt").read_text("utf-8")
    members = re.findall(r"(?m)^   (?:property )?(\w+)(?:: |\()", page)
    assert list(dict.fromkeys(members))[:9] == [
        *("items", "lo", "hi", "method", "counts", "weights", "profits"),
        *("__call__", "min_weight"),
    ]
