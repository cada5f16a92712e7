// All that the store says of one individual, class or property.
import { count, el, fill } from "./dom.js";
import { table } from "./table.js";
import { work } from "./work.js";

function part(title, columns, { rows, more }) {
  const size = `${more ? "the first " : ""}${count(rows.length, "triple")}`;
  return rows.length > 0 && [
    el("div.bar", {}, el("h3", {}, title), el("span.quiet", {}, size)),
    table(title, columns, rows),
  ];
}

export function showThing(place, id) {
  const draw = (thing) => {
    const parts = [
      part("As subject", ["predicate", "object"], thing.subject),
      part("As object", ["subject", "predicate"], thing.object),
      part("As predicate", ["subject", "object"], thing.predicate),
    ].filter(Boolean);
    return [
      el("div", {}, el("h2", {}, thing.label || thing.term.text), el("p.quiet", {}, id)),
      parts.length ? parts : el("p.panel", {}, "The store has no triple about this."),
    ];
  };
  return work(place, { title: "Reading", path: "thing", parameters: { id }, draw });
}

export function thingView(section) {
  const place = el("div");
  fill(section, place);
  return (parameters) => showThing(place, parameters.get("id") ?? "");
}
