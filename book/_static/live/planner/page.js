// The planner. It holds the reader's work, and shows what Python makes of it.
import { button, make } from "../parts.js";
import { lastingPython } from "../python.js";
import { save } from "./controls.js";
import { Keeper } from "./keeper.js";
import { Bar, Results } from "./results.js";
import { Rules } from "./rules.js";
import { fromBase64 } from "./saved.js";
import { Settings, Source } from "./source.js";
import { Table } from "./table.js";

const GRACE = 5; // seconds for a job to stop by itself, before its Python is ended
const STEPS = 50; // that can be undone

const newWork = (name, example) => ({ name, example, options: {}, budget: "", spread: "10%", rules: [], pins: {}, costs: {} });
const newTicket = () => URL.createObjectURL(new Blob(["go"])); // To revoke it stops the job that holds it.

class Planner {
  state = null; // the file's `bytes` and the `work`. Neither is ever changed in place.
  history = [];
  read = new WeakSet(); // the files that have given projects. No other may replace the work that is kept.
  plan = null; // the one that is shown
  job = null;

  constructor(offer) {
    this.source = new Source(this);
    this.settings = new Settings(this, JSON.parse(offer.dataset.planner));
    this.rules = new Rules(this);
    this.table = new Table(this);
    this.results = new Results(this);
    this.bar = new Bar(this);
    // The bar is shown last and stays in sight, but the keyboard comes to it before the table.
    const parts = [this.source, this.bar, this.rules.money, this.settings, this.rules, this.table];
    this.box = make("div", { className: "kl-planner mathjax_ignore" },
      make("div", { className: "kl-desk" }, ...parts.map(({ element }) => element)), this.results.element);
    offer.closest(".cell").replaceWith(this.box);
    for (const type of ["focusin", "dragenter"]) this.box.addEventListener(type, () => this.warmUp());
    addEventListener("keydown", (event) => this.undoByKey(event));
    this.adopt(null);
    this.keeper = new Keeper(this);
  }

  // In a field that is being edited, the same keys undo the typing.
  undoByKey(event) {
    const { key, ctrlKey, metaKey, shiftKey, target } = event;
    const typing = target.matches("textarea, input:is([type=text], [type=search])") && target.value !== (target.given ?? "");
    if (key !== "z" || !(ctrlKey || metaKey) || shiftKey || typing) return;
    event.preventDefault();
    this.undo();
  }

  // While the reader looks for a file, Python loads all that it will need, by planning the example.
  warmUp() {
    if (this.ticket) return;
    const ticket = this.ticket = newTicket();
    lastingPython().ask({ planner: { work: newWork("", true) }, ticket }).catch(() => {});
  }

  // A file of the same name is most likely the same one, corrected. Its rows may have moved, though.
  begin(name, bytes, pasted = false) {
    const old = this.state?.work, named = (record) => Object.fromEntries(Object.entries(record).filter(([key]) => !/^index \d+$/.test(key)));
    if (bytes && !pasted && old?.name === name && !old.example) {
      const work = { ...old, pins: named(old.pins), costs: named(old.costs) };
      const lost = JSON.stringify(work) !== JSON.stringify(old);
      this.open({ bytes, work }, `Your settings, budget and rules were kept${lost ? ", but not your pins and new costs" : ""}.`);
    } else this.open({ bytes, work: newWork(name, !bytes) });
  }

  open(state, aside = this.state ? `Undo brings back your work on ${this.state.work.name}.` : "") {
    this.go(state, aside);
    this.box.scrollIntoView();
  }

  isRead({ bytes }) {
    return !bytes || this.read.has(bytes);
  }

  change(changes, aside) {
    this.go({ ...this.state, work: { ...this.state.work, ...changes } }, aside);
  }

  go(state, aside) {
    if (this.state) this.history = [...this.history.slice(1 - STEPS), this.state];
    this.adopt(state, aside);
  }

  undo() {
    if (this.history.length) this.adopt(this.history.pop());
  }

  clear() {
    this.job?.python.end("");
    this.go(null);
    this.keeper.forget();
  }

  adopt(state, aside) {
    const otherFile = !state || state.bytes !== this.state?.bytes;
    this.state = state;
    this.source.show(state?.work);
    this.box.classList.toggle("kl-open", Boolean(state));
    for (const { element } of [this.rules.money, this.settings, this.rules, this.table, this.results]) element.hidden = !state;
    this.bar.undoer.ariaDisabled = !this.history.length;
    if (otherFile) {
      this.job = this.plan = null;
      this.results.wanted.clear();
      this.rules.budget.placeholder = "";
      this.rules.offer([]);
      this.rules.list.replaceChildren();
      this.showNotes([]);
      this.table.show([]);
      this.results.show();
      this.bar.plan();
      this.bar.element.hidden = true;
    }
    if (!state) return;
    this.settings.show(state.work, otherFile ? { columns: [], sheets: [], found: {} } : undefined);
    this.rules.show(state.work);
    this.keeper.keep();
    this.run(aside);
  }

  // A message is text with buttons. Each leads to a control, or sets it as the message advises.
  worded(parts) {
    const others = { budget: this.rules.budget, rule: this.rules.total, projects: this.table.filter };
    return parts.map((part) => typeof part === "string" ? part : button(part.label, () => {
      const control = this.settings.controls[part.key] ?? others[part.key];
      control.closest("details")?.setAttribute("open", "");
      control.focus();
      if ("value" in part) this.settings.set(part.key, part.value);
    }, "kl-advice"));
  }

  showNotes(notes) {
    this.settings.notes.replaceChildren(...notes.map((parts) => make("li", {}, ...this.worded(parts))));
    Object.assign(this.bar.noter, { hidden: !notes.length, textContent: `Read ${notes.length} note${notes.length > 1 ? "s" : ""}` });
  }

  // Start a job, and call off the one before it. The reply is null if another has taken its place.
  async ask(request, hear) {
    URL.revokeObjectURL(this.ticket);
    const ticket = this.ticket = newTicket();
    const job = this.job = { python: lastingPython() }, { work, bytes } = this.state;
    const ours = (action) => (news) => job === this.job && action(news);
    this.bar.working(true);
    const reply = await job.python
      .ask({ planner: { work, ...request }, bytes, ticket }, ours(this.bar.status.busy), ours(hear))
      .catch((error) => ({ trouble: [error.message], again: true }));
    if (job !== this.job) return null;
    this.job = null;
    this.bar.working(false, reply);
    if (reply.trouble) this.bar.trouble(reply.trouble, reply.local && this.results.codes.command.textContent);
    return reply;
  }

  async stop() {
    const { job } = this;
    URL.revokeObjectURL(this.ticket);
    this.bar.status.busy("Stopping…");
    // The wait is in small steps, so that it does not run out while the page itself is busy.
    for (let step = 0; step < 10 * GRACE; step++) await new Promise((done) => setTimeout(done, 100));
    if (job && job === this.job) job.python.end("Stopped.");
  }

  async run(aside, patient = false) {
    this.patient = patient;
    let answered = false;
    this.results.fade();
    this.results.home.hidden = true;
    const reply = await this.ask({ before: this.plan, patient }, (news) => {
      this.hear(news, aside);
      answered ||= "plan" in news;
    });
    if (!reply) return;
    this.results.settle();
    if (answered) return;
    this.plan = null;
    this.bar.plan({}, aside);
    this.table.mark(null);
  }

  hear({ changes, notes, projects, command, plan, report, done, ...more }, aside) {
    const { rules, table, results, bar, state: { work, bytes } } = this;
    if (changes) {
      this.settings.show(work, more.columns.length || more.sheets.length ? more : undefined);
      rules.showChanges(changes);
      this.showNotes(notes);
    }
    if (projects) {
      if (projects.length && !this.isRead(this.state)) {
        this.read.add(bytes);
        this.keeper.keep();
      }
      rules.offer(this.settings.seen.columns, this.settings.seen.cost);
      rules.budget.placeholder = more.own && `${more.own}, from the file`;
      table.show(projects, more.titles);
    }
    if (command) {
      [results.codes.command.textContent, results.codes.python.textContent] = [command, more.python];
      [results.home.hidden, results.saver.hidden] = [false, work.name !== "pasted.txt"];
      bar.status.busy("Solving…");
    }
    if (plan) {
      this.plan = plan;
      bar.plan(plan, aside);
      table.mark(plan.held);
      bar.status.busy("Writing the report…");
    }
    if (report) results.show(report, more.whole);
    if (done) bar.progress.value = done;
  }

  // Python can do one thing at a time. So a report that is under way pauses for its workbook.
  // The reply is that of `ask`.
  async workbook() {
    const paused = Boolean(this.job), reply = await this.ask({ workbook: true }, () => {});
    if (reply?.workbook) save("plan.xlsx", fromBase64(reply.workbook));
    if (reply?.workbook && paused) this.run(undefined, this.patient);
    return reply;
  }
}

new Planner(document.querySelector("[data-planner]"));
