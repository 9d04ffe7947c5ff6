// Let the learner say what comes next. Python has put each question into the player as a step of its own,
// and the player goes no further than the first that is still open.
import { button, make } from "./parts.js";

export class Practice {
  given = {}; // the learner's answers, by step

  // `questions` has an answer, a reason and choices for some steps. `again` draws a new problem.
  constructor(player, { exercise, questions }, title, again) {
    Object.assign(this, { player, questions, again });
    this.steps = Object.keys(questions).map(Number);
    this.slider = player.querySelector(".kl-controls input");
    this.captions = player.querySelector(".kl-captions");
    this.captions.ariaLive = "polite";
    this.verdict = make("div", { className: "kl-judged", role: "status" });
    this.reply = make("form", { className: "kl-row kl-reply", ariaLabel: "What comes next", tabIndex: -1 });
    this.score = make("div", { className: "kl-score" });
    this.captions.before(this.verdict);
    this.captions.after(this.reply, this.score);
    player.prepend(make("div", { className: "kl-task" }, make("b", {}, title), " ", make("span", { innerHTML: exercise })));
    player.classList.add("kl-practice");
    player.addEventListener("kl-step", ({ detail }) => this.arrive(detail));
    this.bar();
    this.arrive(0);
  }

  bar() {
    this.player.dataset.stop = this.steps.find((step) => !(step in this.given)) ?? this.slider.max;
  }

  go(step) {
    this.slider.value = step;
    this.slider.dispatchEvent(new Event("input"));
  }

  answer(step, words) {
    this.given[step] = words;
    this.bar();
    this.go(step + 1);
    this.focus();
  }

  // Among choices the row takes the focus, so that one Enter too many does not pick the first.
  focus() {
    (this.reply.querySelector("input, .kl-main") ?? this.reply).focus({ preventScroll: true });
    this.reply.scrollIntoView({ block: "nearest" });
  }

  arrive(step) {
    const focused = this.reply.contains(document.activeElement);
    const open = step in this.questions && !(step in this.given), ended = step === Number(this.slider.max);
    const back = button("Back", () => this.go(step - 1), "kl-back");
    const onward = ended ? button("Another problem", this.again, "kl-main") : button("Next", () => this.go(step + 1), "kl-main");
    this.reply.replaceChildren(...(open ? this.ask(step) : [onward]), ...(step ? [back] : []));
    this.player.classList.toggle("kl-ended", ended);
    this.judge(step - 1);
    const done = Object.keys(this.given), right = done.filter((each) => this.given[each] === this.questions[each].answer);
    this.score.textContent = !this.steps.length ? "These items raise no question. Try a new problem."
      : ended ? `Done: ${right.length} of ${done.length} right.`
      : `${done.length} of ${this.steps.length} answered, ${right.length} right.`;
    if (focused) this.focus();
  }

  ask(step) {
    const { choices } = this.questions[step];
    if (choices.length) return choices.map((choice) => button(choice, () => this.answer(step, choice)));
    const input = make("input", {
      ariaLabel: "Your answer", inputMode: "numeric", autocomplete: "off", enterKeyHint: "go",
      required: true, pattern: "\\s*[0-9][0-9,\\s]*", title: "A whole number",
      onkeydown: (event) => event.stopPropagation(), // Here the arrow keys move the caret.
    });
    this.reply.onsubmit = (event) => {
      event.preventDefault();
      this.answer(step, String(BigInt(input.value.replace(/\D/g, ""))));
    };
    return [input, make("button", { className: "kl-main" }, "Check")];
  }

  // The step after a question says how it went.
  judge(step) {
    if (!(step in this.given)) return this.verdict.replaceChildren();
    const { answer, reason, choices } = this.questions[step], given = this.given[step];
    const quoted = (words) => (choices.length ? `“${words}”` : words);
    this.verdict.classList.toggle("kl-wrong", given !== answer);
    if (given === answer) this.verdict.replaceChildren(make("b", {}, `Right: ${quoted(answer)}.`));
    else this.verdict.replaceChildren(make("b", {}, `The answer is ${quoted(answer)}, not ${quoted(given)}.`), ` ${reason}`);
  }
}
