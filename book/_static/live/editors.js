// Open a cell or an exercise in an editor, and have Python run or check the reader's code.
import { Kept } from "./kept.js";
import { button, make, page, statusLine, watchLeaving } from "./parts.js";
import { cleanPython, lastingPython, takePython } from "./python.js";

const PATIENCE = 60; // seconds that code may run without progress. Loading and starting do not count.
// Calls that go through C, as those of functools.cache do, can fill the browser's stack before Python's
// limit is reached. We then run again with these lower limits, so that Python stops first and names the line.
const DEPTHS = [250, 125];
const examples = []; // the editors that have no check, from the top of the page

// Which examples are open, and with what code, decides what those below them would print.
const refreshExamples = () => examples.forEach((example) => example.refresh());

// An editor keeps the reader's `code` and the `solution` that last passed.
// After a Reset it keeps both as `oldCode` and `oldSolution`, until the next edit.
class Editor {
  status = statusLine();
  python = null; // while a run lasts
  judged = null; // the request that the verdict answers

  constructor(offer) {
    this.task = JSON.parse(offer.dataset.editor);
    this.kept = new Kept(`${DOCUMENTATION_OPTIONS.pagename}#${this.task.name}`, () => this.changed());
    const cell = this.task.exercise ? null : offer.previousElementSibling;
    this.cell = this.task.check ? cell?.querySelector(".cell_input") : cell; // An example shows its own output.
    if (!this.task.check) examples.push(this);
    this.opener = button(this.task.label, () => this.open(), "kl-main");
    this.standing = make("span", { className: "kl-standing" });
    this.closed = make("div", { className: "kl-row" }, this.opener, this.standing, this.status.element);
    this.box = make("div", { className: "kl-editor", id: `run-${this.task.name}` }, this.closed);
    offer.replaceWith(this.box);
    this.refresh();
  }

  get code() {
    return this.kept.texts.code ?? this.task.code;
  }

  // A closed editor shows the book's code, and what the reader sees is what runs.
  get shownCode() {
    return this.panel && !this.panel.hidden ? this.code : this.task.code;
  }

  // The examples that this one builds on, as a cell of a notebook does.
  get above() {
    return this.task.check ? [] : examples.slice(0, examples.indexOf(this)).filter(({ task }) => !task.exercise);
  }

  async open() {
    (this.task.check ? cleanPython : lastingPython)(); // It starts while the reader types.
    this.status.busy("Loading the editor…");
    const left = watchLeaving();
    const module = await import("../runtime/editor.js").catch(() => null);
    const trouble = left() ? "Loading was interrupted" : "The editor could not be loaded";
    if (!module) return this.status.say(`${trouble}. Please reload the page.`);
    this.status.say("");
    if (!this.panel) this.build(module.createEditor);
    this.toggle(true);
    this.field.focus();
    // The button stood below the cell, so the top of the editor can be far above the screen.
    requestAnimationFrame(() => {
      for (const part of [this.panel, this.heading]) part.scrollIntoView({ block: "nearest" });
    });
  }

  build(createEditor) {
    const place = make("div");
    // The theme would take "/" and other keys for its own shortcuts.
    place.onkeydown = (event) => event.stopPropagation();
    this.field = createEditor(place, this.code, () => this.run(), (code) => this.edit(code));
    this.runner = button("Run", () => this.run(), "kl-main");
    this.stopper = button("Stop", () => this.python?.end("Stopped. Your code is as you left it."));
    this.resetter = button("Reset", () => this.reset());
    this.undoer = button("Undo reset", () => this.undo());
    this.printed = make("pre", { className: "kl-printed", tabIndex: 0, role: "log", ariaLabel: "Printed output" });
    this.outdated = make("p", { className: "kl-point" });
    this.verdict = make("div", { className: "kl-verdict", ariaLive: "polite" });
    this.buttons = make("div", { className: "kl-row" }, this.runner, this.stopper,
      this.resetter, this.undoer, button("Close", () => this.close()));
    const keys = make("span", { className: "kl-keys" }, "Shift+Enter runs. Esc, then Tab, leaves the editor.");
    this.heading = make("div", { className: "kl-heading" }, make("b", {}, "Python code"), keys);
    this.panel = make("div", { className: "kl-panel" },
      this.heading, ...this.hint(), place, this.buttons, this.outdated, this.printed, this.verdict);
    this.box.append(this.panel);
    this.running(null);
    this.refresh();
  }

  hint() {
    if (!this.task.try) return [];
    const [right, wrong] = this.task.try.map((text) => make("code", {}, text));
    return [make("p", { className: "kl-point" },
      "Try a mistake: change ", right, " to ", wrong, ". Which items will give it away?")];
  }

  toggle(open) {
    this.panel.hidden = !open;
    this.closed.hidden = open;
    if (this.cell) this.cell.hidden = open;
    (open ? this.buttons : this.closed).append(this.standing, this.status.element);
    this.changed();
  }

  keep(texts) {
    this.kept.save(texts);
    this.changed();
  }

  changed() {
    if (this.task.check) this.refresh();
    else refreshExamples();
  }

  edit(code) {
    if (code === this.code) return;
    this.keep({ code: code === this.task.code ? undefined : code, solution: this.kept.texts.solution });
  }

  // Make all that is shown agree with what is kept.
  refresh() {
    const { code, solution, oldCode, oldSolution } = this.kept.texts;
    const solved = solution === this.code, words = [];
    if (solution !== undefined) words.push(solved ? "✓ Solved." : "Solved earlier, with other code.");
    if (code !== undefined) {
      words.push(this.kept.refused ? "This browser does not keep your code. Copy it before you leave."
        : "Your code is kept in this browser.");
    }
    if (!this.task.check && !this.task.exercise && !this.closed.hidden) {
      if (code !== undefined) words.push("While it is closed, the book's code runs.");
      const passed = this.above.some((example) => example.shownCode !== example.task.code);
      const output = this.cell.querySelector(".cell_output");
      if (passed && output) words.push("This output is from before your changes above.");
      output?.classList.toggle("kl-stale", passed);
    }
    this.standing.textContent = words.join(" ");
    this.standing.classList.toggle("kl-solved", solved);
    if (!this.panel) return;
    if (this.field.read() !== this.code) this.field.write(this.code);
    this.undoer.hidden = (oldCode ?? oldSolution) === undefined;
    this.outdated.textContent = this.staleness();
    this.outdated.hidden = !this.outdated.textContent;
    this.verdict.classList.toggle("kl-outdated", !this.outdated.hidden);
    for (const output of [this.printed, ...this.verdict.querySelectorAll(".kl-shown")]) {
      output.classList.toggle("kl-stale", !this.outdated.hidden);
    }
  }

  // Why the last run no longer tells what the code does, or "" if it still does.
  staleness() {
    if (!this.judged) return "";
    const { code, check, before } = this.judged;
    if (code !== this.code) return `The code has changed since it was ${check ? "checked" : "run"}. Run it again.`;
    const same = check || this.before().every((earlier, k) => earlier.code === before[k]);
    return same ? "" : "An example above has changed since this one was run. Run it again.";
  }

  running(python) {
    this.python = python;
    this.runner.ariaDisabled = Boolean(python);
    this.stopper.ariaDisabled = !python;
  }

  clear() {
    this.printed.replaceChildren();
    this.verdict.replaceChildren();
    this.field.blame(0);
    this.judged = null;
    this.refresh();
  }

  async run() {
    if (this.python) return;
    const { code, task: { check, defines } } = this;
    const request = check ? { code, check, defines, fields: page.fields }
      : { code, before: this.before().map((earlier) => earlier.code) };
    try {
      this.tell(request, await this.ask(request, check ? DEPTHS : []));
    } catch (error) {
      this.status.say(error.message);
    }
    if (check) cleanPython();
  }

  // The cells that run before this one. Those that the page folds away have no `editor`.
  before() {
    const folded = ({ task }) => task.setup.map((code) => ({ code }));
    return [...this.above.flatMap((editor) => [...folded(editor), { code: editor.shownCode, editor }]), ...folded(this)];
  }

  async ask(request, [depth, ...lower]) {
    this.clear();
    const python = request.check ? takePython() : lastingPython();
    this.running(python);
    let timer;
    const progress = (words, loading) => {
      this.status.busy(words);
      clearTimeout(timer);
      if (!loading) timer = setTimeout(() => python.end(`Stopped after ${PATIENCE} seconds.`), PATIENCE * 1000);
    };
    try {
      return await python.ask(request, progress, (text) => this.printed.append(text));
    } catch (error) {
      if (!python.overflowed || !depth) throw error;
    } finally {
      clearTimeout(timer);
      this.running(null);
      if (request.check) python.end(); // The code may have changed what judges it.
    }
    return this.ask({ ...request, depth }, lower);
  }

  tell(request, { passed, report, line, above, fields, refusal }) {
    const { code } = request;
    this.status.say(refusal ?? "");
    if (refusal) return;
    this.verdict.innerHTML = report; // Python has escaped all text. Only the reader's own code can add markup.
    this.judged = request;
    if (fields) this.offerStepper(fields);
    if (Number.isInteger(above)) this.offerWayUp(this.before()[above], line);
    else if (code === this.code) this.field.blame(line);
    if (passed && this.task.exercise) this.keep({ ...this.kept.texts, solution: code });
    else this.refresh();
    this.buttons.scrollIntoView({ block: "nearest" });
    this.verdict.scrollIntoView({ block: "nearest" });
  }

  // Say which example further up has the line at fault, and lead the reader there.
  offerWayUp({ code, editor }, line) {
    if (!editor) return;
    const section = editor.box.closest("section");
    const heading = section.querySelector("h1, h2, h3, h4").textContent.replace(/#$/, "");
    const number = examples.filter(({ box }) => box.closest("section") === section).indexOf(editor) + 1;
    const go = button("Go to that example", async () => {
      await editor.open();
      if (editor.code === code) editor.field?.blame(line);
    });
    const where = make("span", { className: "kl-standing" }, `It is example ${number} under “${heading}”.`);
    this.verdict.append(make("div", { className: "kl-row" }, go, where));
  }

  offerStepper(fields) {
    const stepper = page.steppers.find(({ story }) => story === this.task.check) ?? page.steppers[0];
    if (!stepper) return;
    const go = button("Step through the book's code on this case", () => {
      stepper.reveal();
      stepper.submit(fields);
    });
    this.verdict.querySelector(".kl-both > div").append(make("div", { className: "kl-row" }, go));
  }

  reset() {
    (this.task.check ? this.python : lastingPython())?.end(""); // An example may have spoilt its Python.
    const { code, solution } = this.kept.texts;
    if ((code ?? solution) !== undefined) this.keep({ oldCode: code, oldSolution: solution });
    this.clear();
    this.status.say("");
  }

  undo() {
    const { oldCode, oldSolution } = this.kept.texts;
    this.keep({ code: oldCode, solution: oldSolution });
    this.resetter.focus(); // The button that had the focus is gone.
  }

  close() {
    this.python?.end("");
    this.toggle(false);
    this.opener.focus();
  }
}

export function start() {
  for (const offer of document.querySelectorAll("[data-editor]")) new Editor(offer);
}
