// The button that asks why a triple holds, or why the store is inconsistent, and the dialog with the answer.
import { button, el } from "./dom.js";
import { terms } from "./terms.js";
import { work } from "./work.js";

const draw = ({ summary, axioms, notes, individuals }) => [
  el("p", {}, summary),
  axioms.length > 0 && el("ol.panel.axioms", {}, axioms.map((axiom) => el("li", {}, axiom))),
  notes.map((note) => el("p.quiet", {}, note)),
  terms("Individuals", individuals),
];

function ask(triple) {
  const place = el("div", { "aria-live": "polite" });
  const labels = el("input", { type: "checkbox", onchange: load });
  const close = () => dialog.close();
  const dialog = el("dialog.panel",
    { "aria-label": "Explanation", onclose: () => dialog.remove(), onclick: (event) => event.target.matches("a") && close() },
    el("div.stack", {},
      el("div.bar", {}, el("h2", {}, "Why?"), el("label.end", {}, labels, " Labels"), button("Close", close)),
      place));
  function load() {
    work(place, { title: "Explaining", path: "explain", parameters: { labels: labels.checked }, body: triple, draw });
  }
  document.body.append(dialog);
  dialog.showModal();
  load();
}

/** `triple` is in N-Triples. With none, the question is why the store is inconsistent. */
export const why = (triple = "") => button("why?", () => ask(triple), ".why");

export const whyUnsatisfiable = (iri) =>
  why(`<${iri}> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://www.w3.org/2002/07/owl#Nothing>`);
