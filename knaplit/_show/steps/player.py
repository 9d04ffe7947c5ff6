# Tangled from book/widgets.ipynb (a120d235). Edited? `make untangle`.
"""A player for frames drawn in advance, which needs no kernel and no network."""

import html
import json
import re
from collections.abc import Sequence

from knaplit._show.palette import DROPPED, INK, NEW, OLD, SHIFTED
from knaplit._show.steps.frames import Frame
from knaplit._show.steps.presets import Instance
from knaplit._show.steps.stories import Story, conclusion
from knaplit._show.steps.trace import Function, listing

LOOK = f"""<style>
.kl-player {{ container-type: inline-size; margin: 0 auto; padding: .6rem; border-radius: 8px;
  border: 1px solid #8888; color: var(--pst-color-text-base, inherit); }}
.kl-player [hidden], .kl-player:not([data-ready]) .kl-controls {{ display: none !important; }}
.kl-picture {{ background: white; color: {INK}; border-radius: 5px; padding: 3px;
  max-width: 36rem; line-height: 1.4; container-type: inline-size; }}
.kl-stage {{ display: grid; gap: .6rem; max-width: 30rem; margin: 0 auto; }}
.kl-stage > * {{ min-width: 0; }}
@container (min-width: 42rem) {{
  .kl-stage:has(.kl-code) {{ grid-template-columns: 1fr 1fr; max-width: none; }}
}}
.kl-code {{ font: 12px/1.5 ui-monospace, monospace; }}
.kl-line {{ white-space: pre-wrap; overflow-wrap: anywhere; position: relative;
  padding-left: calc(var(--indent) * .5ch + 6ch); text-indent: -3ch; min-height: 1.5em; }}
.kl-line[data-step]::before {{ content: attr(data-step); position: absolute; left: .5ch;
  text-indent: 0; font-weight: bold; }}
.kl-line.kl-def:not(:first-child) {{ margin-top: 1em; }}
.kl-ran {{ background: #8884; box-shadow: inset 2px 0 currentColor; }}
.kl-plot {{ display: block; width: 100%; }}
.kl-plot text {{ fill: {INK}; font: 13px sans-serif; }}
.kl-key svg {{ width: 1.3em; margin-right: .15em; vertical-align: -.3em; }}
.kl-picture img {{ display: block; width: 100%; aspect-ratio: 52 / 37; margin: 0; }}
.kl-caption {{ line-height: 1.45; margin: .4rem 0 0; overflow-wrap: anywhere; }}
.kl-captions {{ display: grid; }}
.kl-captions > * {{ grid-area: 1 / 1; visibility: hidden; }}
.kl-captions > .kl-now {{ visibility: visible; }}
.kl-answer {{ margin-top: .5rem; padding-top: .4rem; border-top: 1px solid #8884;
  font-size: .9em; overflow-wrap: anywhere; max-height: 8em; overflow-y: auto; }}
.kl-error {{ border-left: 4px solid {DROPPED}; padding-left: .5rem; }}
.kl-controls {{ display: flex; gap: .35rem; align-items: center; margin-top: .5rem; }}
.kl-controls input {{ flex: 1; min-width: 0; accent-color: {OLD}; }}
.kl-controls button {{ min-width: 2.4rem; height: 2.4rem; color: inherit; cursor: pointer;
  background: #8882; border: 1px solid #8888; border-radius: 5px; }}
.kl-controls .kl-play {{ width: 3.6rem; }}
.kl-controls [aria-disabled=true] {{ opacity: .4; cursor: default; }}
.kl-count {{ min-width: 3.6rem; text-align: right; font-size: .85em; white-space: nowrap; }}
.kl-key {{ text-align: center; font-size: 13px; margin: .3rem 0; }}
.kl-key span {{ display: inline-block; padding: 0 .2em; margin: 1px; }}
.kl-grid {{ overflow-x: auto; }}
.kl-grid table {{ width: 100%; margin: 0; border-collapse: collapse; }}
.kl-picture .kl-grid :is(td, th) {{ padding: .55em 0; text-align: center; color: {INK};
  min-width: 1.3em; border: 1px solid #ddd; font-size: clamp(11px, 2.9cqw, 14px); }}
.kl-grid tr {{ background: white !important; }}
.kl-old {{ background: {OLD}44; box-shadow: inset 0 -3px {OLD}; }}
.kl-shifted {{ background: {SHIFTED}55; box-shadow: inset 0 3px {SHIFTED}; }}
.kl-new {{ background: {NEW}44; box-shadow: inset 0 0 0 2px {NEW}; }}
.kl-chosen {{ max-height: 16rem; overflow: auto; line-height: 1.5; }}
.kl-chosen table {{ margin: .4rem 0; }}
.kl-chosen :is(td, th) {{ padding: 0 .6em; text-align: right; }}
.kl-chosen :is(td, th):first-child {{ text-align: left; }}
</style>"""

SCRIPT = """<script>
document.querySelectorAll(".kl-player:not([data-ready])").forEach((player) => {
  player.dataset.ready = "yes";
  const all = (selector) => [...player.querySelectorAll(selector)];
  const [slider] = all("input"), [back, play, forward] = all("button");
  const pictures = all(".kl-picture"), captions = all(".kl-caption");
  const last = captions.length - 1;
  let at = 0, timer = null;
  function show(step) {
    slider.value = at = Math.max(0, Math.min(last, step));
    pictures.forEach((picture, i) => { picture.hidden = i !== at % pictures.length; });
    captions.forEach((caption, i) => caption.classList.toggle("kl-now", i === at));
    const ran = captions[at].dataset.lines.split(" ");
    all(".kl-line").forEach((line, i) => line.classList.toggle("kl-ran", ran.includes(`${i}`)));
    all(".kl-count")[0].textContent = `${at + 1} / ${last + 1}`;
    slider.setAttribute("aria-valuetext", `Step ${at + 1}. ${captions[at].textContent}`);
    back.ariaDisabled = at === 0;
    forward.ariaDisabled = at === last;
    player.dispatchEvent(new CustomEvent("kl-step", {detail: at}));
  }
  function pause() { clearInterval(timer); timer = null; play.textContent = "Play"; }
  function go(step) { pause(); show(step); }
  function advance() { show(at + 1); if (at === last) pause(); }
  play.onclick = () => {
    if (timer) return pause();
    play.textContent = "Pause";
    timer = setInterval(advance, 1500);
    at === last ? show(0) : advance();
  };
  back.onclick = () => go(at - 1);
  forward.onclick = () => go(at + 1);
  slider.oninput = () => go(Number(slider.value));
  player.onkeydown = (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const step = {ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last}[event.key];
    if (step !== undefined) go(step);
    else if (event.key === " " && event.target.tagName !== "BUTTON") play.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  show(0);
});
</script>"""


def code_view(functions: Sequence[Function], ran: Sequence[int]) -> str:
    """Write out the code of a story, with the lines that ran marked."""
    lines = []
    for place, line in enumerate(listing(functions)):
        text, step = line.text.lstrip(), f' data-step="{line.step}"' * bool(line.step)
        kind = " kl-def" * line.text.startswith("def ") + " kl-ran" * (place in ran)
        lines.append(
            f'<div class="kl-line{kind}"{step} '
            f'style="--indent:{len(line.text) - len(text)}">{html.escape(text)}</div>'
        )
    return f'<div class="kl-code">{"".join(lines)}</div>' if lines else ""


def unbroken(caption: str) -> str:
    """Escape a caption, and keep each point such as (5, 8) on one line."""
    return re.sub(r"(\(-?\d+,) ", r"\1&nbsp;", html.escape(caption))


def offer(kind: str, data: object, purpose: str) -> str:
    """Say how to get more. Where Python can run, the page puts controls in its place."""
    return (
        f'<p class="kl-offer" data-{kind}="{html.escape(json.dumps(data))}">To {purpose}, '
        "<span>open the book with JavaScript on, from its website or with "
        "<code>make serve</code></span>.</p>"
    )


def player(
    story: Story, case: Instance, frames: list[Frame], drawn: int | None = None
) -> str:
    """Return the frames with their controls as one piece of HTML.

    With `drawn=1` there is only one picture, for the page to redraw at each step.
    """
    pictures = "".join(
        f'<div class="kl-picture"{" hidden" * (i > 0)}>{frame.picture()}</div>'
        for i, frame in enumerate(frames[:drawn])
    )
    captions = "".join(
        f'<div class="kl-caption{" kl-now" * (i == 0)}" '
        f'data-lines="{" ".join(map(str, frame.lines))}">{unbroken(frame.caption)}</div>'
        for i, frame in enumerate(frames)
    )
    return (
        f'{LOOK}<div class="kl-player" role="group" tabindex="0" '
        f'aria-label="Stepper: {html.escape(story.title)}"><div class="kl-stage"><div>'
        f'{pictures}<div class="kl-controls">'
        '<button type="button" aria-label="Back">←</button>'
        '<button type="button" class="kl-play">Play</button>'
        '<button type="button" aria-label="Forward">→</button>'
        f'<input type="range" aria-label="Step" value="0" max="{len(frames) - 1}">'
        f'<span class="kl-count"></span></div><div class="kl-captions">{captions}</div>'
        f"</div>{code_view(story.functions, frames[0].lines)}</div>"
        f'<div class="kl-answer">{unbroken(conclusion(story, *case))}</div></div>{SCRIPT}'
    )
