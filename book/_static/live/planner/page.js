// The planner. It holds the reader's work, and shows what Python makes of it.
import { button, make } from "../parts.js";
import { lastingPython } from "../python.js";
import { save } from "./controls.js";
import { Bar, Results } from "./results.js";
import { Rules } from "./rules.js";
import { Settings, Source } from "./source.js";
import { restore, store } from "./store.js";
import { Table } from "./table.js";

const GRACE = 5; // seconds for a job to stop by itself, before its Python is ended
const STEPS = 50; // that can be undone

const newWork = (name, example) => ({ name, example, options: {}, budget: "", spread: "10%", rules: [], pins: {}, costs: {} });
const newTicket = () => URL.createObjectURL(new Blob(["go"])); // To revoke it stops the job that holds it.

class Planner {
  state = null; // the file's `bytes` and the `work`. Neither is ever changed in place.
  history = [];
  plan = null; // the last one that was proven
  job = null;

  constructor(offer) {
    this.source = new Source(this);
    this.settings = new Settings(this, JSON.parse(offer.dataset.planner));
    this.rules = new Rules(this);
    this.table = new Table(this);
    this.results = new Results(this);
    this.bar = new Bar(this);
    // The bar stays in sight as long as any control does, and then leaves the report alone.
    const controls = [this.source, this.settings, this.rules, this.table, this.bar].map(({ element }) => element);
    const box = make("div", { className: "kl-planner mathjax_ignore" }, make("div", {}, ...controls), this.results.element);
    offer.closest(".cell").replaceWith(box);
    for (const type of ["focusin", "dragenter"]) box.addEventListener(type, () => this.warmUp());
    this.adopt(null);
    restore().then((state) => state && !this.state && this.go(state));
  }

  // While the reader looks for a file, Python loads all that it will need, by planning the example.
  warmUp() {
    if (this.ticket) return;
    const ticket = this.ticket = newTicket();
    lastingPython().ask({ planner: { work: newWork("", true) }, ticket }).catch(() => {});
  }

  // A file of the same name is most likely the same one, corrected. Its rows may have moved, though.
  begin(name, bytes) {
    const old = this.state?.work, named = (record) => Object.fromEntries(Object.entries(record).filter(([key]) => !/^index \d+$/.test(key)));
    if (bytes && old?.name === name && !old.example) {
      const work = { ...old, pins: named(old.pins), costs: named(old.costs) };
      const lost = JSON.stringify(work) !== JSON.stringify(old);
      this.go({ bytes, work }, `Your settings, budget and rules were kept${lost ? ", but not your pins and new costs" : ""}.`);
    } else this.go({ bytes, work: newWork(name, !bytes) }, old ? `Undo brings back your work on ${old.name}.` : "");
  }

  change(changes, aside) {
    this.go({ ...this.state, work: { ...this.state.work, ...changes } }, aside);
  }

  go(state, aside) {
    if (this.state) this.history = [...this.history.slice(1 - STEPS), this.state];
    this.adopt(state, aside);
    this.keep();
  }

  undo() {
    if (!this.history.length) return;
    this.adopt(this.history.pop());
    this.keep();
  }

  clear() {
    this.history = [];
    this.job?.python.end("");
    this.adopt(null);
    this.keep();
  }

  async keep() {
    const kept = await store(this.state);
    this.source.show(this.state?.work, kept);
  }

  adopt(state, aside) {
    const otherFile = !state || state.bytes !== this.state?.bytes;
    this.state = state;
    this.source.show(state?.work, true);
    for (const { element } of [this.settings, this.rules, this.table, this.results]) element.hidden = !state;
    this.bar.undoer.ariaDisabled = !this.history.length;
    if (otherFile) {
      this.job = this.plan = null;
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
    this.bar.working(false, reply.again);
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

  async run(aside) {
    let answered = false;
    this.results.show({}, true);
    this.results.home.hidden = true;
    const reply = await this.ask({ before: this.plan }, (news) => {
      this.hear(news, aside);
      answered ||= "plan" in news;
    });
    if (!reply) return;
    this.results.show(reply);
    if (answered) return;
    this.bar.plan({}, aside);
    this.table.mark(null);
  }

  hear({ changes, notes, projects, command, plan, done, ...more }, aside) {
    const { rules, table, results, bar, state: { work } } = this;
    if (changes) {
      this.settings.show(work, more.columns.length || more.sheets.length ? more : undefined);
      rules.showChanges(changes);
      this.showNotes(notes);
    }
    if (projects) {
      rules.offer(this.settings.seen.columns);
      rules.budget.placeholder = more.own && `${more.own}, from the file`;
      table.show(projects, more.titles);
    }
    if (command) {
      [results.codes.command.textContent, results.codes.python.textContent] = [command, more.python];
      [results.home.hidden, results.saver.hidden] = [false, work.name !== "pasted.txt"];
      bar.status.busy("Solving…");
    }
    if (plan) {
      if (plan.proven) this.plan = plan;
      bar.plan(plan, aside);
      table.mark(plan.held);
      bar.status.busy("Writing the report…");
    }
    if (done) bar.progress.value = done;
  }

  async workbook() {
    const reply = await this.ask({ workbook: true }, () => {});
    if (reply?.workbook) save("plan.xlsx", Uint8Array.from(atob(reply.workbook), (letter) => letter.charCodeAt(0)));
  }
}

new Planner(document.querySelector("[data-planner]"));
