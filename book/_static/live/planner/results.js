// The bar that stays in sight with the answer, and the report with the ways to take it home.
import { button, make, statusLine } from "../parts.js";
import { frame, part, remark, save, showIn } from "./controls.js";

const WAITING = "The download will start when the report is ready.";

export class Bar {
  status = statusLine();
  headline = make("p", { className: "kl-headline" });
  change = make("p");
  warning = make("p", { className: "kl-warning", ariaLive: "polite" }); // that the work is not kept
  error = make("div", { className: "kl-error", role: "alert" });
  progress = make("progress", { ariaLabel: "Progress" });

  constructor(planner) {
    this.planner = planner;
    this.stopper = button("Stop", () => planner.stop());
    this.again = button("", () => planner.run(undefined, this.patient));
    this.undoer = button("Undo", () => planner.undo());
    Object.assign(this.undoer, { title: "Ctrl+Z", ariaKeyShortcuts: "Control+Z Meta+Z" });
    this.noter = button("", () => planner.settings.notes.focus(), "kl-noter");
    this.element = make("div", { className: "kl-bar", role: "region", ariaLabel: "The answer", hidden: true },
      make("div", { className: "kl-words", tabIndex: 0 }, make("div", { ariaLive: "polite" }, this.headline, this.change), this.warning, this.error),
      make("div", { className: "kl-row" }, this.noter, this.undoer, this.stopper, this.again, this.progress, this.status.element));
  }

  working(busy, { again, patient } = {}) {
    this.patient = patient;
    this.again.textContent = patient ? "Go on, with no time limit" : "Try again";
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

  plan({ headline, change, whole_change: whole } = {}, aside = "") {
    const said = (words) => [aside, words].filter(Boolean).join(" ");
    const opener = button("Name them all", () => {
      this.change.textContent = said(whole);
      this.element.firstChild.focus();
    }, "kl-advice");
    this.element.classList.remove("kl-working");
    this.headline.textContent = headline ?? "";
    this.change.textContent = said(change);
    if (whole !== change) this.change.append(" ", opener);
  }

  trouble(parts, command) {
    if (this.element.hidden) this.working(false);
    this.error.replaceChildren(make("p", {}, ...this.planner.worded(parts)), ...(command ? [make("pre", {}, command)] : []));
  }
}

export class Results {
  page = null; // for the present work, whole or not
  wanted = new Set(); // the downloads that were asked for, and have not been made
  report = frame("The report", (inner) => this.fit(inner));
  state = make("span", { className: "kl-point", role: "status" });
  codes = { command: make("pre", { tabIndex: 0 }), python: make("pre", { tabIndex: 0 }) };

  constructor(planner) {
    this.planner = planner;
    this.saver = button("Download the pasted cells", () => save(planner.state.work.name, planner.state.bytes));
    this.downloads = ["page", "workbook"].map((kind) => button(`Download the ${kind}`, () => this.download(kind), "kl-main"));
    this.home = make("details", {}, make("summary", {}, "The same answer on your own machine"),
      remark("With knaplit installed, in the folder of your file:"), this.codes.command,
      remark("Or in Python:"), this.codes.python, make("div", { className: "kl-row" }, this.saver));
    this.element = part("Report", make("div", { className: "kl-row kl-downloads" }, ...this.downloads, this.state), this.home, this.report);
    Object.assign(this.element, { id: "kl-report", tabIndex: -1 });
  }

  // The planner has its own field for the budget, so the report's gives way to a button.
  fit(inner) {
    const typed = inner.getElementById("typed");
    if (!typed) return;
    const budget = () => typed.value.replaceAll(",", "").replace(/\.\d{3}$/, "$&0"); // so that no mark can be taken for another
    const taker = Object.assign(button("Plan for this budget", () => this.planner.change({ budget: budget() })), { disabled: true });
    const own = typed.value;
    inner.getElementById("slider").addEventListener("input", () => (taker.disabled = typed.value === own));
    typed.hidden = true;
    typed.after(taker);
  }

  // A change calls off a workbook that is being written. That one then waits for the new report.
  async download(kind) {
    if (this.page && kind === "page") return save("plan.html", this.page);
    if (!this.page && !this.planner.job) return;
    this.wanted.add(kind);
    if (!this.page) this.state.textContent = WAITING;
    else if (await this.planner.workbook()) this.wanted.delete(kind);
  }

  // While a new report is on its way, the old one is faint. If none comes, it goes.
  fade() {
    this.page = null;
    this.report.ariaBusy = this.report.inert = true;
    for (const each of this.downloads) each.ariaDisabled = false;
    this.state.textContent = this.wanted.size ? WAITING : "";
  }

  show(page = null, whole = true) {
    this.page = page;
    this.report.ariaBusy = this.report.inert = false;
    this.report.hidden = !page;
    for (const each of this.downloads) each.ariaDisabled = !page;
    if (!this.wanted.size) this.state.textContent = whole ? "" : "Not complete. A download has the parts that are done.";
    if (page && page !== this.report.srcdoc) showIn(this.report, page);
  }

  settle() {
    const wanted = [...this.wanted];
    this.wanted.clear();
    if (wanted.length) this.state.textContent = "";
    if (this.page) for (const kind of wanted) this.download(kind);
    else this.show();
  }
}
