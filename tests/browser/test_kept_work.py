"""The planner loses no work, and shows a change beside its effect."""

import io
import json

import openpyxl
import pytest
from browser.reader import choose, downloaded, enter, press, settled, upload, wait_until
from playwright.sync_api import expect

from tools.pages import ROOT

pytestmark = pytest.mark.usefixtures("patience")
TOWN = (
    b"Budget,9\nProject,Ward,Cost,Benefit,Ours\n"
    b"Roof,1,3,4,yes\nGate,1,4,5,\nPond,2,5,7,yes\nCr\xe8che,2,1,1,\n"
)
SAVED = ROOT / "tests/data/planner-work-version-1.json"
KEPT = """async () => {
  const { restore } = await import("../_static/live/planner/store.js");
  return (await restore())?.work ?? null;
}"""
# Press buttons and enter costs so fast that Python answers none in between.
AT_ONCE = """(field, steps) => {
  const buttons = [...document.querySelectorAll(".kl-downloads button")];
  for (const step of steps) {
    const button = buttons.find((each) => each.textContent === `Download the ${step}`);
    if (button) button.click();
    else Object.assign(field, { value: step }).dispatchEvent(new Event("change"));
  }
}"""


def opened(server, tab):
    tab.goto(f"{server.book}/planner.html")
    tab.locator(".kl-planner").wait_for()
    return tab


def until_kept(page, wanted):
    """Wait until the work in the browser's store passes a test, and return it."""
    for _ in range(600):
        if wanted(work := page.evaluate(KEPT)):
            return work
        page.wait_for_timeout(100)
    raise AssertionError(f"the store holds {work}")


def pin(page, name, how):
    page.get_by_label(f"Pin {name}", exact=True).select_option(how)
    until_kept(page, lambda work: work and name in work["pins"])


@pytest.fixture
def page(server, tab):
    upload(opened(server, tab), "town.csv", TOWN)
    pin(tab, "Roof", "pin in")
    yield tab
    assert [fault for fault in tab.faults if "blob:" not in fault] == []  # a job called off


def test_two_tabs_keep_each_other_s_changes(server, page):
    other = opened(server, page.context.new_page())
    pin(other, "Gate", "pin out")
    enter(page, "Cost of Pond", 2)  # This tab knows nothing of that pin.
    work = until_kept(page, lambda work: work["costs"])
    assert (work["pins"], work["costs"]) == (
        {"Roof": "require", "Gate": "exclude"},
        {"Pond": "2"},
    )
    expect(page.get_by_label("Pin Gate", exact=True)).to_have_value("exclude")
    press(page, "Undo")
    assert until_kept(page, lambda work: not work["costs"])["pins"] == work["pins"]

    # Work on another file cannot be merged, so the reader decides.
    other.evaluate("dispatchEvent(new Event('focus'))")
    press(other, "Start from the example")
    until_kept(other, lambda work: work["example"])
    enter(page, "Budget", 8)
    expect(settled(page)).to_contain_text("would replace another tab's on projects.csv")
    assert page.evaluate(KEPT)["example"]
    press(page, "Keep this work instead")
    assert until_kept(page, lambda work: not work["example"])["budget"] == "8"


def test_a_refused_file_and_a_clearing_lose_nothing(page):
    before = page.evaluate(KEPT)
    upload(page, "plans.pdf", b"%PDF-1.7")
    expect(page.get_by_role("alert")).to_contain_text("This is a PDF document")
    page.reload()
    expect(page.get_by_label("Pin Roof", exact=True)).to_have_value("require")
    press(page, "Clear my work")
    until_kept(page, lambda work: work is None)
    page.keyboard.press("Enter")  # Undo has the focus.
    assert until_kept(page, bool) == before
    expect(settled(page)).to_contain_text("Benefit: 12.")


def test_work_is_saved_to_a_file_and_opened_again(page):
    page.get_by_label("Compare with our own plan").select_option("Ours")
    enter(page, "Budget", 8)
    saved = downloaded(page, "Save my work")
    assert json.loads(saved) == json.loads(SAVED.read_bytes())
    press(page, "Start from the example")
    newer = saved.replace(b'"version":1', b'"version":2')
    for content, why in (newer, "a newer planner"), (saved[:-9], "is damaged"):
        choose(page, "town.knaplit.json", content)
        expect(page.get_by_role("alert")).to_contain_text(why)
    expect(page.locator(".kl-part b").first).to_have_text("projects.csv")
    choose(page, "renamed.txt", SAVED.read_bytes())
    expect(page.locator(".kl-funded th span")).to_have_text(["Roof", "Pond"])
    expect(page.get_by_label("Pin Crèche")).to_be_attached()
    expect(page.frame_locator("iframe").locator(".answers")).to_contain_text(
        "It funds 2 projects"
    )


def test_a_second_paste_starts_afresh(page):
    page.get_by_text("Or paste cells").click()
    for cost in 3, 4:
        page.get_by_label("Cells from a spreadsheet").fill(
            f"name\tcost\tvalue\nRoof\t{cost}\t4\n"
        )
        press(page, "Use these cells")
        expect(page.get_by_label("Cost of Roof")).to_have_value(str(cost))
        expect(page.get_by_label("Pin Roof", exact=True)).to_have_value("")
        pin(page, "Roof", "pin out")


def test_a_download_right_after_typing_has_what_was_typed(page):
    settled(page)
    page.get_by_label("Cost of Gate").fill("1")
    assert b"Cost of Gate is 1, where the file has 4" in downloaded(
        page, "Download the page"
    )
    page.get_by_label("Cost of Gate").fill("2")
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download the workbook")))
    assert "Cost of Gate is 2" in str(list(book["Summary"].values))


def test_no_download_that_was_asked_for_is_dropped(page):
    files = []
    page.on("download", lambda download: files.append(download))
    for cost, steps, names in (
        (1, [1, "workbook", "page"], ["plan.html", "plan.xlsx"]),
        (2, ["workbook", 2], ["plan.xlsx"]),
        (2, ["workbook", "workbook"], ["plan.xlsx"]),
    ):
        settled(page)
        files.clear()
        page.get_by_label("Cost of Gate").evaluate(AT_ONCE, steps)
        wait_until(page, lambda names=names: len(files) >= len(names))
        settled(page)
        files.sort(key=lambda file: file.suggested_filename)
        assert [file.suggested_filename for file in files] == names
        book = openpyxl.load_workbook(io.BytesIO(files[-1].path().read_bytes()))
        assert f"Cost of Gate is {cost}" in str(list(book["Summary"].values))
        expect(page.locator(".kl-downloads [role=status]")).to_be_empty()


def test_the_page_stands_still_once_a_field_has_the_focus(page):
    top = page.get_by_label("Cost of Gate").evaluate("""(field) => {
      scrollTo({ top: 0, behavior: "instant" });
      field.style.marginTop = "3000px";
      field.focus();
      return field.getBoundingClientRect().top;
    }""")
    assert 0 < top < page.viewport_size["height"]


def test_a_change_and_its_effect_are_in_view_together(page):
    page.set_viewport_size({"width": 1280, "height": 720})
    what = page.get_by_role("form", name="A new rule").get_by_role("combobox").first
    expect(what).to_have_value("Cost")  # and not Ward, the first column of numbers
    report = page.frame_locator("iframe")
    for label, value, benefit in ("Budget", 13, "17"), ("Cost of Gate", 9, "12"):
        enter(page, label, value)
        expect(report.locator(".figures b").nth(2)).to_have_text(benefit)
        for part in (
            page.get_by_label(label, exact=True),
            report.locator(".plot"),
            settled(page),
        ):
            expect(part).to_be_in_viewport(ratio=0.99)
    order = page.locator(".kl-planner :is(button, input, select):visible").evaluate_all(
        "(all) => all.map((each) => each.ariaLabel ?? each.textContent)"
    )
    assert order.index("Undo") < 6 < order.index("Cost of Roof")
