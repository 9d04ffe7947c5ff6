// Let each stepper take the reader's own items, and keep them in the page's address.
import { follow, linked, NAMES, record } from "./address.js";
import { button, make, page, statusLine } from "./parts.js";
import { Practice } from "./practice.js";
import { cleanPython } from "./python.js";

const { steppers } = page;
const PROBLEMS = 9999; // A link may hold any seed, but these are short enough to read out.
const ONE_LINE_LIST = /^.*([)\]][ ,]*[([]|;.*[ ,]).*$/;

// What the reader last typed, for each kind of field. It lasts as long as the tab, so it
// also serves in the next chapter. Where storage is blocked, it lasts as long as the page.
const own = {};
try {
  Object.assign(own, JSON.parse(sessionStorage.getItem("knaplit-own")));
} catch {}

function keep(noun, fields) {
  own[noun] = fields;
  try {
    sessionStorage.setItem("knaplit-own", JSON.stringify(own));
  } catch {}
}

// A wide table scrolls, so bring its newest cell into view.
function followCell(picture) {
  const grid = picture.querySelector(".kl-grid"), cell = grid?.querySelector(".kl-new");
  if (cell) grid.scrollLeft = cell.offsetLeft + 2 * cell.offsetWidth - grid.clientWidth;
}

class Stepper {
  status = statusLine();
  turn = 0;
  mode = {}; // In practice it has `practise`, and for a drawn problem the `seed`.

  constructor(offer) {
    Object.assign(this, JSON.parse(offer.dataset.stepper));
    this.id = `stepper-${this.story}`;
    this.player = offer.parentElement.querySelector(".kl-player");
    this.point = make("p", { className: "kl-point" });
    this.reading = make("p", { className: "kl-reading", ariaLive: "polite" });
    this.message = make("p", { className: "kl-error", role: "alert", id: `${this.id}-message` });
    this.chips = this.presets.map(({ title, fields }) => button(title, () => this.submit(fields), "kl-chip"));
    this.ownChip = button(`Your ${this.noun}s`, () => this.submit(own[this.noun]), "kl-chip");
    this.earlier = `earlier ${this.noun}`;
    this.earlierChip = button(`Your earlier ${this.noun}s`, () => this.submit(own[this.earlier]), "kl-chip");
    this.toggle = button("Practise on these items", () => this.practise(), "kl-drill");
    const drills = make("div", { className: "kl-row", role: "group", ariaLabel: "Practice" },
      button("New problem", () => this.newProblem()), this.toggle);
    this.hintLine = make("p", { className: "kl-hint", id: `${this.id}-hint` }, this.hint);
    this.inputs = {};
    const [items, ...ends] = ["items", ...this.ends].map((name) => this.field(name));
    const form = this.form = make("form", { className: "kl-form", id: this.id, ariaLabel: "Your own items" },
      make("div", { className: "kl-row", role: "group", ariaLabel: "Presets" }, ...this.chips, this.ownChip, this.earlierChip),
      make("div", { className: "kl-row" }, items, ...ends, make("button", { className: "kl-main" }, "Update"),
        button("Copy link", () => this.share())),
      this.message, this.reading, this.hintLine, this.point, ...(this.drilled ? [drills] : []), this.status.element);
    form.onsubmit = (event) => {
      event.preventDefault();
      this.update();
    };
    form.oninput = ({ target }) => this.edited(target);
    this.inputs.items.onkeydown = (event) => this.pressed(event);
    offer.replaceWith(form);
    this.fill(this.shown = this.presets[0].fields);
    this.complain();
  }

  field(name) {
    const input = name === "items" ? make("textarea") : make("input", { inputMode: "numeric" });
    Object.assign(input, { name, autocomplete: "off", spellcheck: false });
    this.inputs[name] = input;
    const label = name === "items" ? this.label : this.ends.length > 1 ? name : "capacity";
    return make("label", { className: `kl-field-${name}` }, label, input);
  }

  // Enter starts a new line, unless all items stand on one. With a modifier it always updates.
  pressed(event) {
    const modified = event.shiftKey || event.ctrlKey || event.metaKey;
    if (event.key !== "Enter" || !(modified || ONE_LINE_LIST.test(event.target.value))) return;
    event.preventDefault();
    this.form.requestSubmit();
  }

  // The reader's items are kept as they are typed. But what is typed over others, such as a preset's,
  // is only a draft, so that a stray key cannot take the place of what is kept.
  edited(input) {
    const fields = this.typed();
    if (input === this.inputs.items) {
      this.theirs ||= !own[this.noun];
      this.draft = !this.theirs;
    }
    if (this.theirs && fields.items.trim()) keep(this.noun, fields);
    for (const stepper of steppers) stepper.explain();
  }

  // Run what the fields hold. A draft that Python accepts becomes the reader's items, and the earlier ones stay at hand.
  async update(mode = {}) {
    const fields = this.typed(), { draft } = this;
    const accepted = await this.submit(fields, mode);
    const known = [own[this.noun], ...this.presets.map((preset) => preset.fields)];
    if (draft && !known.some((each) => each.items === fields.items)) {
      if (accepted) {
        keep(this.earlier, own[this.noun]);
        keep(this.noun, fields);
      }
      Object.assign(this, { theirs: accepted, draft: !accepted });
      for (const stepper of steppers) stepper.explain();
    }
    return accepted;
  }

  async practise() {
    if (await this.update(this.mode.practise ? {} : { practise: this.story })) this.begin();
  }

  async newProblem() {
    let seed;
    do seed = String(1 + Math.floor(Math.random() * PROBLEMS));
    while (seed === this.mode.seed);
    if (await this.submit(null, { practise: this.story, seed })) this.begin();
  }

  begin() {
    if (!this.practice) return;
    this.player.scrollIntoView();
    this.practice.focus();
  }

  typed() {
    return Object.fromEntries(NAMES.map((name) => [name, this.inputs[name]?.value ?? "0"]));
  }

  fill(fields) {
    for (const [name, input] of Object.entries(this.inputs)) input.value = fields[name];
    this.theirs = fields.items === own[this.noun]?.items;
    this.draft = false;
    this.explain();
  }

  holds(fields) {
    return Object.entries(this.inputs).every(([name, input]) => fields[name] === input.value);
  }

  // Press the button of what the fields hold, and tell a preset's point.
  explain() {
    const preset = this.presets.find(({ fields }) => this.holds(fields));
    const { items } = this.inputs;
    items.rows = items.value.split("\n").length; // for a browser without `field-sizing`
    this.ownChip.hidden = !own[this.noun];
    this.ownChip.ariaPressed = !preset && this.holds(own[this.noun] ?? {});
    this.earlierChip.hidden = !own[this.earlier];
    this.earlierChip.ariaPressed = !preset && this.holds(own[this.earlier] ?? {});
    this.toggle.ariaPressed = "practise" in this.mode;
    this.chips.forEach((chip, i) => { chip.ariaPressed = this.presets[i] === preset; });
    this.point.textContent = preset?.point ?? "";
  }

  complain(words = "", culprit = "") {
    this.message.textContent = words;
    for (const [name, input] of Object.entries(this.inputs)) {
      input.ariaInvalid = name === culprit;
      input.setAttribute("aria-describedby", (name === culprit ? this.message : this.hintLine).id);
    }
  }

  // The other steppers of the page follow, so that they can be compared, but not to a drawn problem.
  async submit(fields, mode = {}) {
    if (!(await this.load(fields, mode))) return false;
    record({ ...fields, ...mode }, mode.practise ? this.id : undefined);
    for (const other of steppers) if (other !== this && (fields || other.mode.practise)) other.load(fields ?? other.typed());
    return true;
  }

  // With a seed there are no fields yet: Python draws them.
  async load(fields, mode = {}) {
    const turn = ++this.turn;
    if (fields) this.fill(fields);
    this.complain();
    this.reading.textContent = "";
    const request = { story: this.story, fields: { ...fields, ...this.typed() }, practise: "practise" in mode };
    const reply = await cleanPython().ask({ ...request, seed: mode.seed }, this.status.busy)
      .catch((error) => ({ refusal: error.message }));
    if (turn !== this.turn) return false;
    this.status.say("");
    if (reply.refusal) {
      this.complain(reply.refusal, reply.field);
      return false;
    }
    page.fields = this.shown = request.fields = reply.fields;
    this.mode = mode;
    if (fields) this.explain();
    else this.fill(reply.fields);
    this.reading.textContent = reply.reading;
    this.show(reply.player, request);
    const title = mode.seed ? `Problem ${mode.seed}.` : "Practice.";
    this.practice = mode.practise && new Practice(this.player, reply, title, () => this.newProblem());
    return true;
  }

  // Put the new player in place. Its own script steps it, and Python draws each step.
  show(markup, request) {
    const parts = document.createRange().createContextualFragment(markup);
    const player = parts.querySelector(".kl-player");
    const picture = player.querySelector(".kl-picture");
    this.player.replaceWith(player, parts.querySelector("script"));
    player.nextElementSibling.remove();
    this.player = player;
    let wanted = 0, shown = 0, drawing = false;
    player.addEventListener("kl-step", async ({ detail }) => {
      wanted = detail;
      if (drawing) return; // Steps that a dragged slider passes over are never drawn.
      picture.ariaBusy = drawing = true;
      try {
        while (shown !== wanted && player.isConnected) {
          const step = wanted;
          picture.innerHTML = (await cleanPython().ask({ ...request, step })).picture;
          shown = step;
          followCell(picture);
        }
      } catch (error) {
        this.complain(`This step could not be drawn. ${error.message}`);
      }
      picture.ariaBusy = drawing = false;
    });
  }

  reveal() {
    this.form.scrollIntoView();
    this.form.querySelector(".kl-main").focus({ preventScroll: true });
  }

  async share() {
    if (!this.holds(this.shown) && !(await this.update())) return;
    record(this.mode.seed ? this.mode : { ...this.typed(), ...this.mode }, this.id);
    const what = this.mode.seed ? "this problem" : "these items";
    try {
      await navigator.clipboard.writeText(location.href);
      this.status.say(`The link to ${what} is copied.`);
    } catch {
      this.status.say(`The address bar now holds the link to ${what}.`);
    }
  }
}

export function start() {
  for (const offer of document.querySelectorAll("[data-stepper]")) steppers.push(new Stepper(offer));
  if (!steppers.length) return;
  const [first] = steppers;
  page.fields = first.presets[0].fields;
  const loadAddress = () => Promise.all(steppers.map((stepper) => {
    const { practise, seed, ...given } = linked(), fields = { ...stepper.presets[0].fields, ...given };
    if (practise !== stepper.story || !stepper.drilled) return stepper.load(fields);
    return seed ? stepper.load(null, { practise, seed }) : stepper.load(fields, { practise });
  }));
  follow(loadAddress);
  if (Object.keys(linked()).length) {
    loadAddress().then(() => steppers.forEach((stepper) => stepper.begin()));
    // The items of a link are as much the reader's as typed ones.
    if (!own[first.noun] && !first.presets.some(({ fields }) => first.holds(fields))) {
      first.edited(first.inputs.items);
    }
  }
  const target = steppers.find(({ id }) => `#${id}` === location.hash);
  // Formulas above the stepper change their height as they are set.
  Promise.resolve(window.MathJax?.startup?.promise).then(() => target?.reveal());
}
