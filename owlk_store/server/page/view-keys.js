// The keys, each with the SPARQL that finds its violations.
import { el, fill, paged } from "./dom.js";
import { highlight } from "./sparql.js";
import { terms } from "./terms.js";
import { work } from "./work.js";

const query = ([kind, text]) =>
  el("details", {},
    el("summary", {}, `SPARQL for “${kind}”`),
    el("div.panel.stack", {},
      el("pre", {}, highlight(text)),
      el("a", { href: `#query?${new URLSearchParams({ text, union: true })}` }, "Open in the editor")));

const key = (each) =>
  el("article.panel.stack", {},
    el("div.bar", {},
      el("h3", {}, each.title),
      el("span.badge", {}, each.kind),
      each.reasons.length > 0 && el("span.badge.warning", {}, "needs the reasoner")),
    el("div.bar", {}, terms("Class", [each.class]), terms("Properties", each.properties)),
    each.reasons.length > 0 && el("pre", {}, each.reasons.join("\n")),
    el("div", {}, Object.entries(each.queries).map(query)));

function draw({ keys }) {
  if (!keys.length) return el("p.panel", {}, "There are no keys. Declare one with owlk:ICAssertion or owl:hasKey.");
  return paged(keys, 25, (page) => el("div.stack", {}, page.map(key)));
}

export function keysView(section) {
  const place = el("div");
  fill(section, place);
  return () => work(place, { title: "Reading the keys", path: "keys", draw });
}
