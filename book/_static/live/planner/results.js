// The bar that stays in sight with the answer, and the report with the ways to take it home.
import { button, make, statusLine } from "../parts.js";
import { frame, part, remark, save, showIn } from "./controls.js";

export class Bar {
  status = statusLine();
  headline = make("p", { className: "kl-headline" });
  change = make("p");
  error = make("div", { className: "kl-error", role: "alert" });
  progress = make("progress", { ariaLabel: "Progress" });

  constructor(planner) {
    this.planner = planner;
    this.stopper = button("Stop", () => planner.stop());
    this.again = button("Try again", () => planner.run());
    this.undoer = button("Undo", () => planner.undo());
    this.noter = button("", () => planner.settings.notes.focus(), "kl-noter");
    this.element = make("div", { className: "kl-bar", role: "region", ariaLabel: "The answer", hidden: true },
      make("div", { className: "kl-words", tabIndex: 0 }, make("div", { ariaLive: "polite" }, this.headline, this.change), this.error),
      make("div", { className: "kl-row" }, this.noter, this.undoer, this.stopper, this.again, this.progress, this.status.element));
  }

  working(busy, again = false) {
    const focused = [this.stopper, this.again].includes(document.activeElement);
    this.element.hidden = false;
    this.element.classList.toggle("kl-working", busy);
    this.progress.hidden = this.stopper.hidden = !busy;
    this.progress.removeAttribute("value");
    this.again.hidden = !again;
    if (focused) (busy ? this.stopper : again ? this.again : this.undoer).focus();
    if (busy) this.error.replaceChildren();
    else this.status.say("");
  }

  plan({ headline, change } = {}, aside = "") {
    this.element.classList.remove("kl-working");
    this.headline.textContent = headline ?? "";
    this.change.textContent = [aside, change].filter(Boolean).join(" ");
  }

  trouble(parts, command) {
    if (this.element.hidden) this.working(false);
    this.error.replaceChildren(make("p", {}, ...this.planner.worded(parts)), ...(command ? [make("pre", {}, command)] : []));
  }
}

export class Results {
  page = null;
  report = frame("The report");
  codes = { command: make("pre", { tabIndex: 0 }), python: make("pre", { tabIndex: 0 }) };

  constructor(planner) {
    this.planner = planner;
    this.saver = button("Download the pasted cells", () => save(planner.state.work.name, planner.state.bytes));
    this.downloads = [
      button("Download the page", () => this.page && save("plan.html", this.page), "kl-main"),
      button("Download the workbook", () => this.page && planner.workbook(), "kl-main"),
    ];
    this.home = make("details", {}, make("summary", {}, "The same answer on your own machine"),
      remark("With knaplit installed, in the folder of your file:"), this.codes.command,
      remark("Or in Python:"), this.codes.python, make("div", { className: "kl-row" }, this.saver));
    this.element = part("Report", make("div", { className: "kl-row" }, ...this.downloads), this.home, this.report);
  }

  // While a new report is on its way, the old one is faint. If none comes, it goes.
  show({ report, figure } = {}, busy = false) {
    this.page = report;
    for (const each of this.downloads) each.ariaDisabled = !report;
    for (const [element, page] of [[this.report, report], [this.planner.rules.figure, figure]]) {
      element.ariaBusy = element.inert = busy;
      if (!busy) element.hidden = !page;
      if (page) showIn(element, page);
    }
  }
}
