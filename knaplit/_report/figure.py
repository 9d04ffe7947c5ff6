# From book/source/report/figure.ipynb (5eb5aa90). Edited? `make untangle`.
"""The report's staircase: a picture, and a script that moves the budget along it."""

import json
from collections.abc import Iterator
from html import escape

from knaplit._numbers.exact import Number, floor_units, minus, places_of
from knaplit._report.stairs import GRID, ratio
from knaplit._report.wording import Wording
from knaplit._show.listings import grouped

SCRIPT = """
const $ = (id) => document.getElementById(id), data = JSON.parse($("plans").textContent);
const [budgets, weights, profits] = data.columns.map((column) => column.map(BigInt));
const [own, step, lo, hi] = data.marks.map(BigInt);

function written(units, places, trim) {
  const digits = (units < 0n ? -units : units).toString().padStart(places + 1, "0");
  const cut = digits.length - places, whole = digits.slice(0, cut);
  const rest = trim ? digits.slice(cut).replace(/0+$/, "") : digits.slice(cut);
  return (units < 0n ? "-" : "") + BigInt(whole).toLocaleString("en") + (rest && "." + rest);
}
const money = (units) => written(units, data.places[0], true);
const value = (units) => written(units, data.places[1]);
const placeOf = (budget) => budgets.findLastIndex((each) => each <= budget);

function planAt(place) {
  const copies = data.names.map(() => 0);
  for (const move of data.moves.slice(0, place + 1))
    for (let i = 0; i < move.length; i += 2) copies[move[i]] = move[i + 1];
  return copies;
}
const home = placeOf(own), ours = planAt(home);

function listed(after, before) {
  const name = (each, i) => {
    const more = after[i] - before[i];
    return more > 0 ? [(more > 1 ? more.toLocaleString("en") + " × " : "") + each] : [];
  };
  return data.names.flatMap(name).join("; ") || "nothing";
}

function show(asked) {
  const place = placeOf(asked), budget = data.grid ? budgets[place] : asked;
  const plan = planAt(place), gain = profits[place] - profits[home];
  $("outcome").textContent = `With a budget of ${money(budget)}, the best plan uses ` +
    `${money(weights[place])}. Its total for ${data.label} is ${value(profits[place])} ` +
    `(${gain < 0n ? "" : "+"}${value(gain)}).`;
  $("comes").textContent = listed(plan, ours);
  $("goes").textContent = listed(ours, plan);
  $("slider").setAttribute("aria-valuetext", money(budget));
  $("cursor").style.left = Number((budget - lo) * 10000n / (hi - lo)) / 100 + "%";
}

$("slider").oninput = () => {
  const asked = own + BigInt($("slider").value) * step;
  const budget = asked < lo ? lo : asked > hi ? hi : asked;
  $("typed").value = money(budget);
  show(budget);
};
$("typed").oninput = () => {
  const parts = /^(-?(?:\\d{1,3}(?:,\\d{3})+|\\d+))(?:\\.(\\d*))?$/.exec($("typed").value.trim());
  const fraction = (parts?.[2] ?? "").padEnd(data.places[0], "0");
  const scale = 10n ** BigInt(fraction.length - data.places[0]);
  const fine = parts && BigInt(parts[1].replaceAll(",", "") + fraction);
  if (!parts || fine < lo * scale || fine > hi * scale) {
    $("outcome").textContent = `Give a budget from ${money(lo)} to ${money(hi)}.`;
    $("comes").textContent = $("goes").textContent = "";
    return;
  }
  const budget = lo + (fine - lo * scale) / scale;
  $("slider").value = Number((budget - own) / step);
  show(budget);
};
$("mover").hidden = $("cursor").hidden = false;
$("slider").oninput();
"""


def _picture(words: Wording, lo: Number, hi: Number) -> Iterator[str]:
    found, (budgets, _, profits, _) = words.found, words.stairs
    shown = list(map(words.items._shown, profits))
    least, most = sorted([shown[0], shown[-1]])

    def share(value: Number, start: Number, end: Number) -> float:
        span = minus(end, start)
        return round(100 * float(ratio(minus(value, start), span)), 1) if span else 50

    def dot(kind: str, budget: Number, value: Number) -> str:
        x, y = share(budget, lo, hi), share(value, most, least)
        return f'<i class="{kind}" style="left:{x}%;top:{y}%"></i>'

    yield f'<figure><div class="scale">{escape(words.value)}: {grouped(least)} at the bottom, '
    yield f'{grouped(most)} at the top</div><div class="plot">'
    if found.on_grid:
        yield from (dot("tried", *point) for point in zip(budgets, shown, strict=True))
    else:
        corners = {
            share(b, lo, hi): share(p, most, least)
            for b, p in zip(budgets, shown, strict=True)
        }
        path = "".join(f"H{x}V{y}" for x, y in corners.items())
        yield '<svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label='
        yield f'"The best {escape(words.value)} for each budget. The report has its numbers.">'
        yield f'<path d="M0 {share(shown[0], most, least)}{path}H100"/></svg>'
    yield from (
        dot("bargain", words.stairs.weights[at], shown[at]) for at in words.bargains
    )
    yield dot("ours", found.capacity, words.items._shown(found.best.profit))
    yield '<b id="cursor" hidden></b></div><div class="scale ends">'
    yield f"<span>{grouped(lo)}</span><span>Budget</span><span>{grouped(hi)}</span></div>"
    yield "<figcaption>The best that each budget buys. The circle is our budget"
    yield ", and a diamond is a bargain" * bool(words.bargains) + ".</figcaption></figure>"


def _mover(words: Wording, lo: Number, hi: Number) -> Iterator[str]:
    found, items, (budgets, weights, profits, moves) = (
        words.found,
        words.items,
        words.stairs,
    )
    places = max(items._weights.places, *map(places_of, [*budgets, hi, found.capacity]))
    own, low, high = (floor_units(end, places) for end in (found.capacity, lo, hi))
    step = (
        (high - own) // GRID if found.on_grid else 10 ** (len(str((high - own) // 50)) - 1)
    )
    both = places, items._profits.places
    columns = (budgets, places), (weights, places), (map(items._shown, profits), both[1])
    data = {
        "columns": [[str(floor_units(n, at)) for n in column] for column, at in columns],
        "marks": list(map(str, (own, step, low, high))),
        "places": both,
        "moves": moves,
        "names": words.names,
        "label": words.value,
        "grid": found.on_grid,
    }
    yield f"""<div id="mover" hidden>
<input id="slider" type="range" aria-label="Move the budget" autocomplete="off"
 min="{(low - own) // step}" max="{-((own - high) // step)}" value="0">
<label>Move the budget, or type one: <input id="typed" inputmode="decimal" size="16"></label>
<div aria-live="polite"><p id="outcome"></p>
<p><b>Comes in:</b> <span id="comes"></span></p><p><b>Goes:</b> <span id="goes"></span></p>
</div></div><script id="plans" type="application/json">"""
    yield json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    yield f"</script><script>{{{SCRIPT}}}</script>"


def figure_of(words: Wording) -> str:
    """Return the HTML of the staircase, or none if the range is a single budget."""
    lo, hi = words.stairs.budgets[0], words.found._top
    return "".join([*_picture(words, lo, hi), *_mover(words, lo, hi)]) if lo < hi else ""
