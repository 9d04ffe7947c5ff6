"""The planner's targets, timed in Chromium on the book that `make book` has built."""

import os
import shutil
import threading
from collections.abc import Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import SEEDS, Row
from benchmarks.towns import KINDS, Town, town

SITE = Path(__file__).resolve().parent.parent / "_build" / "html"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
# Set a field, and return the seconds until the plan has changed and the report has loaded.
TIMED = """async (field, value) => {
  const changed = new Promise((done) => new MutationObserver(done)
    .observe(document.querySelector(".kl-headline"), { childList: true }));
  const loaded = new Promise((done) => document.querySelector("iframe[title='The report']")
    .addEventListener("load", done));
  const started = performance.now();
  field.value = value;
  field.dispatchEvent(new Event("change"));
  const seconds = () => Math.round(performance.now() - started) / 1000;
  return Promise.all([changed.then(seconds), loaded.then(seconds)]);
}"""


class _Silent(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def _changes(page: Page, made: Town) -> Iterator[tuple[str, list[float]]]:
    content = made.text.encode()
    page.focus("input[type=file]")
    page.wait_for_timeout(10_000)  # A reader looks for the file, and Python starts.
    page.set_input_files(
        "input[type=file]", {"name": "town.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("alert").get_by_text("states no budget").wait_for()
    page.get_by_label("this amount").fill(str(made.cap))
    page.get_by_role("form").get_by_role("combobox").last.select_option("each Department")
    page.get_by_role("button", name="Add the rule").click()
    page.get_by_role("button", name="Remove").wait_for()
    page.get_by_role("button", name="Stop").wait_for(state="hidden")
    budget, out = (
        page.get_by_label("Budget", exact=True),
        page.locator("tbody tr:not(.kl-funded)"),
    )
    yield "budget", budget.evaluate(TIMED, str(made.budget))
    yield "pin", out.first.get_by_role("combobox").evaluate(TIMED, "require")
    cost = out.first.get_by_role("textbox")
    yield "cost", cost.evaluate(TIMED, str(int(cost.input_value()) // 2))


def planner() -> Iterator[Row]:
    """Three changes to each made-up town. With no browser or no built book, there is no row."""
    program = shutil.which(os.environ.get("KNAPLIT_BROWSER", "chromium"))
    if not program or not SITE.is_dir():
        return
    serving = ThreadingHTTPServer(("127.0.0.1", 0), partial(_Silent, directory=str(SITE)))
    with serving as host, sync_playwright() as playwright:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        for kind, seed in ((kind, seed) for kind in KINDS for seed in SEEDS):
            with browser.new_context() as context:
                context.set_default_timeout(120_000)
                (page := context.new_page()).goto(
                    f"http://127.0.0.1:{host.server_port}/book/planner.html"
                )
                for change, (plan, report) in _changes(page, town(kind, seed)):
                    facts = {"kind": kind, "seed": seed, "change": change}
                    yield {**facts, "plan": plan, "report": report}
        host.shutdown()
