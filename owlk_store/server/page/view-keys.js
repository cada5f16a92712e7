// The keys and the rules, each with the SPARQL that finds its violations.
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

const rule = (each) =>
  el("article.panel.stack", {},
    el("div.bar", {},
      el("h3", {}, `[${each.name}]`),
      el(each.severity === "warning" ? "span.badge.warning" : "span.badge", {}, each.severity)),
    el("pre", {}, each.text),
    el("div", {}, query([each.name, each.sparql])));

const listed = (items, one, none) =>
  items.length ? paged(items, 25, (page) => el("div.stack", {}, page.map(one))) : el("p.panel", {}, none);

const draw = ({ keys, rules, switches }) =>
  el("div.stack", {},
    el("h2", {}, "Keys"),
    listed(keys, key, "There are no keys. Declare one with owlk:ICAssertion or owl:hasKey."),
    el("h2", {}, "Rules"),
    switches.length > 0 && el("p.quiet", {}, `Closed-world switches: ${switches.join(", ")}`),
    listed(rules, rule, "There are no rules. Upload a .rules file to add some."));

export function keysView(section) {
  const place = el("div");
  fill(section, place);
  return () => work(place, { title: "Reading the keys and rules", path: "keys", draw });
}
