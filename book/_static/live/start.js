// Turn a page's offers into controls, where Python can run. This is a classic script,
// because a page that is opened from a folder cannot load modules.
if (document.currentScript.dataset.runtime !== "ready") {
  for (const advice of document.querySelectorAll(".kl-offer span")) {
    advice.textContent = "build the book again: this copy could not fetch its Python";
  }
} else if (location.protocol !== "file:") {
  import("./steppers.js").then((module) => module.start());
  import("./editors.js").then((module) => module.start());
  if (DOCUMENTATION_OPTIONS.pagename === "book/planner") import("./planner/page.js");
}
