"""A formula that was never calculated is refused wherever its result is needed."""

import io
import re
import zipfile

import pytest
from workbooks import PLAIN, edited, ods, packed, read, xlsx

import knaplit as kl
from knaplit._cli import main

pytestmark = pytest.mark.filterwarnings("error")
HEADER = ["name", "cost", "value", "qty", "must", "group", "needs", "staff"]
OPTIONS = {
    "required_column": "must",
    "group_column": "group",
    "needs_column": "needs",
    "limit": "staff<=5",
}


def storing(data, result, kind=""):
    """Store a result for each formula that has none."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    stored = rf"{kind}>\1<v>{result}</v>"
    return packed(
        {n: re.sub(r">(<f>[^<]*</f>)<v ?(?:/>|></v>)", stored, p) for n, p in parts.items()}
    )


def with_zeros(rows):
    """Write rows as XlsxWriter does."""
    return storing(xlsx(rows), 0)


def saved_again(data):
    return edited(data, ' fullCalcOnLoad="1"', "")


both_writers = pytest.mark.parametrize("book", [xlsx, with_zeros])


@both_writers
@pytest.mark.parametrize("column", range(1, len(HEADER)))
def test_each_used_cell_is_refused_by_its_address(book, column):
    rows = [HEADER, ["a", 3, 4, 1, "no", "g", "", 1], ["b", 4, 5, 1, "no", "g", "", 1]]
    rows[2][column] = "=B2"
    message = f"cell {'ABCDEFGH'[column]}3 is a formula.*recalculate.*save"
    with pytest.raises(kl.InputError, match=message):
        read(book(rows), **OPTIONS)


@both_writers
@pytest.mark.parametrize(
    ("rows", "options", "address"),
    [
        ([["Budget", "=3+4"], *PLAIN], {}, "B1"),
        ([*PLAIN, ["Budget", "=3+4"]], {}, "B3"),
        ([*PLAIN, ["Lift", "=B2", "=C2"]], {}, "B3"),
        ([*PLAIN, ["=A2", "=B2", "=C2"]], {}, "B3"),
        ([[2, 10], [3, "=A2"], [4, 5], [9]], {"layout": "n c (w p)"}, "B2"),
        ([["=1+1", 10], [3, 4], [4, 5]], {"layout": "n c (w p)"}, "A1"),
        ([["name", "a", "b"], ["cost", 3, 4], ["value", 4, "=B3"]], {}, "C3"),
    ],
)
def test_budgets_whole_rows_and_layouts(book, rows, options, address):
    with pytest.raises(kl.InputError, match=f"cell {address} is a formula"):
        read(book(rows), **options)


@both_writers
def test_a_formula_that_is_not_used_does_no_harm(book):
    rows = [
        ["Made on", "=TODAY()", "=NOW()"],
        [*PLAIN[0], "ratio"],
        [*PLAIN[1], "=C3/B3"],
        ["", "", "", "=C4/B4"],
    ]
    assert read(book(rows)) == read(book(PLAIN))
    assert read(book([*PLAIN, ["Lift", "=B2", 9]]), rows="1-2") == read(book(PLAIN))


@both_writers
@pytest.mark.parametrize("label", ["Total", "Roads total", ""])
def test_a_total_needs_no_result(book, label):
    with pytest.warns(UserWarning, match="row 3: left out as a total"):
        items = read(book([*PLAIN, [label, "=SUM(B2:B2)", "=SUM(C2:C2)"]]))
    assert items.names == ("Roof",)


@both_writers
def test_a_row_with_such_an_amount_can_be_skipped(book):
    with pytest.warns(UserWarning, match="cell B3.*left out"):
        items = read(book([*PLAIN, ["Lift", "=B2", 9]]), skip_bad_rows=True)
    assert items.names == ("Roof",)


@both_writers
def test_a_budget_is_not_needed_beside_a_capacity(book, tmp_path, capsys):
    (path := tmp_path / "plan.xlsx").write_bytes(book([["Budget", "=3+4"], *PLAIN]))
    assert main(["solve", str(path)]) == 2
    assert main(["solve", str(path), "--capacity", "7", "--format", "csv"]) == 0
    assert "total,,,,3,4" in capsys.readouterr().out


def test_a_calculated_zero_stays_a_zero():
    data = saved_again(with_zeros([*PLAIN, ["Lift", "=B2-3", 9]]))
    assert read(data).weights.tolist() == [3, 0]


def test_calculated_empty_text_is_no_rule():
    rows = [["cost", "value", "must"], [3, 4, '=""'], [4, 5, "yes"]]
    data = saved_again(storing(xlsx(rows), "", ' t="str"'))
    assert read(data, required_column="must").rules == (kl.Rule.require(1),)


def test_a_zero_among_supplied_results_is_noted():
    data = with_zeros([*PLAIN, ["Lift", "=B2-3", "=C2+5"]])
    with pytest.warns(UserWarning, match="formula in 'B3' was taken as its result"):
        items = read(edited(data, "C2+5</f><v>0", "C2+5</f><v>9"))
    assert (items.weights.tolist(), items.profits.tolist()) == ([3, 0], [4, 9])


def test_an_ods_formula_with_no_result():
    data = ods([["cost", "value", "must"], [3, 4, "?"], [4, 5, "yes"]])
    cell = ' office:value-type="string"><text:p>?</text:p>'
    with pytest.raises(kl.InputError, match="cell C2 is a formula"):
        read(edited(data, cell, ' table:formula="of:=A2">'), required_column="must")
    empty = edited(data, cell, ' table:formula="of:=Z9"><text:p/>')
    assert read(empty, required_column="must").rules == (kl.Rule.require(1),)
