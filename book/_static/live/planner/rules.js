// The budget, the form for a new rule, and the list of all that the reader has asked for.
import { button, make } from "../parts.js";
import { fill, frame, labelled, part, remark, setText, textField } from "./controls.js";

export class Rules {
  list = make("ul", { className: "kl-changes", ariaLabel: "Your rules, pins and new costs" });
  figure = frame("The staircase, with a budget to move");

  constructor(planner) {
    this.planner = planner;
    this.budget = textField((budget) => planner.change({ budget }), { inputMode: "decimal" });
    this.spread = fill(make("select", { onchange: () => planner.change({ spread: this.spread.value }) }),
      ["2%", "5%", "10%", "20%", "50%"].map((share) => [share, share]));
    this.total = make("select");
    this.sign = fill(make("select"), [["<=", "at most"], [">=", "at least"], ["=", "exactly"]]);
    this.amount = make("input", { type: "text", required: true, autocomplete: "off", inputMode: "decimal" });
    this.scope = make("select");
    const form = make("form", { className: "kl-fields", ariaLabel: "A new rule" },
      labelled("Keep", this.total), labelled("to", this.sign), labelled("this amount", this.amount),
      labelled("for", this.scope), make("div", { className: "kl-row" }, make("button", { className: "kl-main" }, "Add the rule")));
    form.onsubmit = (event) => {
      event.preventDefault();
      const [by, label] = JSON.parse(this.scope.value);
      const rule = { total: this.total.value, sign: this.sign.value, amount: this.amount.value.trim(), by, label };
      const differs = (other) => ["total", "sign", "by", "label"].some((key) => other[key] !== rule[key]);
      planner.change({ rules: [...planner.state.work.rules.filter(differs), rule] }); // A new bound replaces the old.
      this.amount.value = "";
    };
    const moved = () => this.figure.contentDocument.getElementById("typed")?.value
      .replaceAll(",", "").replace(/\.\d{3}$/, "$&0"); // so that no mark can be taken for another
    this.taker = make("div", { className: "kl-row kl-taker" },
      button("Plan for the moved budget", () => moved() && planner.change({ budget: moved() })),
      remark("Moving it only looks around, and starts no solve."));
    this.element = make("div", {},
      part("Budget", make("div", { className: "kl-fields" },
        labelled("Budget", this.budget), labelled("Range to either side", this.spread)), this.figure, this.taker),
      part("Rules", form, this.list));
  }

  show({ budget, spread }) {
    setText(this.budget, budget);
    this.spread.value = spread;
  }

  offer(columns) {
    const totals = columns.filter(({ numeric }) => numeric).map(({ value, title }) => [value, `the total of ${title}`]);
    fill(this.total, [...totals, ["", "the number of projects"]], this.total.length > 1 ? this.total.value : totals[0]?.[0]);
    const scope = (by, label, words) => [JSON.stringify([by, label]), words];
    const usable = columns.filter(({ labels }) => labels);
    fill(this.scope, [scope("", "", "all projects together"),
      ...usable.map(({ value, title }) => scope(value, "", `each ${title}`)),
      ...usable.flatMap(({ value, title, labels }) => labels.map((label) => scope(value, label, `${title}: ${label}`)))]);
  }

  showChanges(changes) {
    const { work } = this.planner.state;
    this.list.replaceChildren(...changes.map(([field, key, words]) => {
      const remover = button("Remove", () => {
        const entries = Object.entries(work[field]).filter(([other]) => other !== `${key}`);
        this.planner.change({ [field]: field === "rules" ? entries.map(([, rule]) => rule) : Object.fromEntries(entries) });
        this.total.focus({ preventScroll: true }); // This button will go.
      });
      remover.ariaLabel = `Remove: ${words}`;
      return make("li", { className: "kl-row" }, make("span", {}, words), remover);
    }));
  }
}
