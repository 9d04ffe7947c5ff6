"""A reader brings an exercise to a stepper, and does not lose it."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from knaplit._teaching.steps.forms import MOST_ITEMS

SHEET = "Item\tValue\tWeight\nTent\t60\t10\nGas stove\t100\t20\nLamp\t120\t30\n"
BEST = re.compile(r"\(50,\s220\)")
SLOW = {"timeout": 120_000}  # milliseconds, for a slow machine to start Python


def parts(page):
    form = page.locator(".kl-form").first
    return form, form.get_by_label("Items"), page.locator(".kl-answer").first


def press(form, name):
    form.get_by_role("button", name=name, exact=True).click()


def query(page):
    return {name: value for name, [value] in parse_qs(urlsplit(page.url).query).items()}


def test_pasted_columns_outlast_a_preset_and_serve_in_the_next_chapter(server, open_tab):
    page = open_tab(permissions=["clipboard-read", "clipboard-write"])
    page.goto(f"{server.book}/nu.html")
    form, items, answer = parts(page)
    expect(items).to_have_accessible_description(re.compile(f"Up to {MOST_ITEMS} items"))
    expect(form.locator(".kl-hint")).to_be_visible()
    expect(form.get_by_role("button", name="Your items")).to_be_hidden()
    page.evaluate("text => navigator.clipboard.writeText(text)", SHEET)
    for key in "ControlOrMeta+a", "ControlOrMeta+v":
        items.press(key)
    assert items.evaluate("e => e.scrollHeight <= e.clientHeight + 1")
    form.get_by_label("hi", exact=True).fill("50")

    # They were never submitted, and the preset's window is changed meanwhile.
    press(form, "Ties")
    expect(answer).to_contain_text("[4, 9]", **SLOW)
    form.get_by_label("hi", exact=True).fill("8")
    press(form, "Your items")
    expect(answer).to_contain_text(BEST, **SLOW)
    expect(items).to_have_value(SHEET)
    expect(form.locator(".kl-reading")).to_contain_text("(10, 60), (20, 100), (30, 120)")

    page.goto(f"{server.book}/hs.html")
    press(form, "Your items")
    expect(answer).to_contain_text(BEST, **SLOW)
    assert page.faults == []


def test_a_stray_key_after_a_preset_leaves_the_readers_items(server, tab):
    tab.goto(f"{server.book}/hs.html")
    form, items, answer = parts(tab)
    items.fill(SHEET)
    form.get_by_label("capacity").fill("50")
    press(form, "Ties")
    expect(answer).to_contain_text("H(9)", **SLOW)
    items.press("End")
    items.press_sequentially(", (1")
    press(form, "Your items")
    expect(answer).to_contain_text(BEST, **SLOW)
    expect(items).to_have_value(SHEET)

    # Other items take their place only once they have run, and even then nothing is lost.
    press(form, "Ties")
    expect(answer).to_contain_text("H(9)", **SLOW)
    items.fill("(4, 901), (3, 4)")
    press(form, "Update")
    expect(answer).to_contain_text("905", **SLOW)
    press(form, "Your earlier items")
    expect(answer).to_contain_text(BEST, **SLOW)
    press(form, "Your items")
    expect(answer).to_contain_text("905", **SLOW)
    assert tab.faults == []


def test_lines_are_typed_with_enter_even_where_storage_is_blocked(server, tab):
    tab.add_init_script(
        "Object.defineProperty(window, 'sessionStorage', {get() { throw Error('no'); }})"
    )
    tab.goto(f"{server.book}/hs.html")
    form, items, answer = parts(tab)
    form.get_by_label("capacity").fill("50")
    items.clear()
    items.press_sequentially("10 60\n(20, 100)\n30, 120")
    expect(items).to_have_value("10 60\n(20, 100)\n30, 120")
    items.press("Shift+Enter")
    expect(answer).to_contain_text(BEST, **SLOW)
    press(form, "Ties")
    expect(answer).not_to_contain_text(BEST, **SLOW)
    press(form, "Your items")
    expect(answer).to_contain_text(BEST, **SLOW)


def test_back_and_forward_keep_address_fields_and_steppers_in_step(server, tab):
    tab.goto(f"{server.book}/ds.html")
    form, items, _ = parts(tab)
    answers = tab.locator(".kl-player .kl-answer")
    expect(items).not_to_be_empty()
    example, typed = items.input_value(), "(9, 50), (10, 61)"

    def shows(words):
        expect(answers).to_contain_text([words, words], **SLOW)
        expect(items).to_have_value(query(tab).get("items", example))

    items.fill(typed)
    items.press("Enter")
    shows("(19, 111)")
    tab.locator("article h2 a.headerlink").first.dispatch_event("click")
    press(form, "Ties")
    shows("[4, 9]")
    for move, words in [
        (tab.go_back, "(19, 111)"),
        (tab.go_back, "(19, 111)"),
        (tab.go_back, "(18, 31)"),
        (tab.go_forward, "(19, 111)"),
    ]:
        move()
        shows(words)
    tab.goto(f"{server.book}/notation.html")
    tab.go_back()
    shows("(19, 111)")
    assert query(tab)["items"] == typed
    assert tab.faults == []


def test_the_welcome_slider_comes_back_with_its_picture(site, tab):
    tab.goto((site / "book/index.html").as_uri())
    slider, caption = tab.get_by_role("slider", name="Budget"), tab.locator(".kl-caption")
    start = caption.inner_text()
    tab.locator("article h2 a.headerlink").first.dispatch_event("click")
    slider.fill("900")
    words = caption.inner_text()
    assert words != start and query(tab) == {"budget": "900"}
    tab.goto((site / "book/notation.html").as_uri())
    for budget, text in ("900", words), ("775", start):
        tab.go_back()
        expect(slider).to_have_value(budget)
        expect(caption).to_have_text(text)
        expect(tab.locator(".kl-welcome b")).to_have_text(budget)


# The steps at which the picture, the slider or any marked line is out of view.
OUT_OF_VIEW = """(player) => {
  player.scrollIntoView();
  const one = (selector) => player.querySelector(selector), slider = one("input");
  const top = document.querySelector(".bd-header-article").offsetHeight;
  const within = (e, frame) => {
    const box = e?.getBoundingClientRect();
    return !e || (box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1);
  };
  return [...Array(Number(slider.max) + 1).keys()].filter((step) => {
    slider.value = step;
    slider.dispatchEvent(new Event("input"));
    const ran = [...player.querySelectorAll(".kl-ran")];
    const parts = [one(".kl-picture:not([hidden])"), slider, ...ran];
    return !parts.every((e) => within(e, { top, bottom: innerHeight }))
      || !ran.every((e) => within(e, one(".kl-code").getBoundingClientRect()));
  });
}"""
WRAPPED = """(player) => [...player.querySelectorAll(".kl-line")]
  .filter((e) => e.offsetHeight > 1.5 * parseFloat(getComputedStyle(e).lineHeight))
  .map((e) => e.textContent)"""
CUT = "(e) => e.scrollHeight > e.clientHeight + 1"


def test_picture_and_marked_line_are_in_view_together(site, tab):
    tab.route("**/mathjax/**", lambda route: route.abort())  # Formulas only cost time here.
    seen = {}
    for path in sorted((site / "book").glob("*.html")):
        if '<div class="kl-code"' in path.read_text("utf-8"):
            tab.goto(path.as_uri())
            # The sidebars would still be sliding after a change of size.
            tab.add_style_tag(content="* { transition: none !important; }")
            players = tab.locator(".kl-player:has(.kl-code)").all()
            # A phone's own bars leave less. The long lines of HS must fit there too.
            small = [(390, 664)] if path.stem == "hs" else []
            for width, height in (1280, 720), (400, 800), *small:
                tab.set_viewport_size({"width": width, "height": height})
                steps = [step for each in players for step in each.evaluate(OUT_OF_VIEW)]
                seen[path.stem, width] = steps
                assert not any(
                    each.evaluate(CUT) for each in tab.locator(".kl-answer").all()
                )
                if width == 1280:
                    assert [
                        line for each in players for line in each.evaluate(WRAPPED)
                    ] == []
    assert len(seen) >= 18
    assert {place: steps for place, steps in seen.items() if steps} == {}
