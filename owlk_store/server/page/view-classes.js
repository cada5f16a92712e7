// The class hierarchy, beside the triples of the class that is chosen.
import { button, count, el, fill } from "./dom.js";
import { state } from "./state.js";
import { tree } from "./tree.js";
import { showThing } from "./view-thing.js";
import { whyUnsatisfiable } from "./why.js";
import { work } from "./work.js";

export function classesView(section) {
  const [place, found] = [el("div"), el("span.quiet", { role: "status" })];
  const search = el("input", { type: "search", "aria-label": "Search classes", placeholder: "Search names and labels", size: 30 });
  const asserted = el("input", { type: "checkbox", onchange: load });
  let version = null;

  function draw({ nodes, roots, classes }) {
    const detail = el("div", {}, el("p.panel.quiet", {}, "Choose a class to see its triples. Arrow keys move, and Enter chooses."));
    const unsatisfiable = new Set(nodes[roots[1]]?.children.map((child) => nodes[child]));
    function onchoose(node) {
      const triples = el("div");
      fill(detail, el("div.stack", {},
        unsatisfiable.has(node) && el("div.panel.bar.message.warning", {}, "This class can have no instance.", whyUnsatisfiable(node.id)),
        triples));
      showThing(triples, node.id);
    }
    const shown = tree({ label: "Classes", nodes, roots, onchoose });
    search.oninput = () => {
      const matches = shown.search(search.value);
      fill(found, search.value.trim() ? count(matches, "match", "matches") : count(classes, "class", "classes"));
    };
    search.onkeydown = (event) => {
      if (event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      shown.element.focus();
    };
    search.oninput();
    return el("div.split", {}, shown.element, detail);
  }

  function load() {
    version = state.version;
    fill(found);
    work(place, { title: "Classifying", path: "classes", parameters: { asserted: asserted.checked }, draw });
  }

  fill(section,
    el("div.bar", {}, search, found, el("label.end", {}, asserted, " Asserted only"), button("Refresh", load)),
    place);
  return () => version === state.version || load();
}
