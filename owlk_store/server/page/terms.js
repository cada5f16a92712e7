// RDF terms as the server sends them: `text` to show, and `id` if the term has a view of its own.
import { el } from "./dom.js";

export function term(value) {
  if (!value) return null;
  if (!value.id) return el(`span.term.${value.kind}`, {}, value.text);
  return el("a.term", { href: `#thing?${new URLSearchParams({ id: value.id })}`, title: value.id }, value.text);
}

export function terms(title, values) {
  return values.length > 0 && el("div.bar", {}, el("span.quiet", {}, title), values.map(term));
}
