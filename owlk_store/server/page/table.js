// Rows of terms as a table. A row is `{cells, inferred}`; an inferred one also has its `triple`.
import { el, paged } from "./dom.js";
import { term } from "./terms.js";
import { why } from "./why.js";

const PAGE = 100;

/** What is said of where a triple comes from. */
function origin(row) {
  if (row.inferred) return [el("span.badge.inferred", {}, "inferred"), " ", why(row.triple)];
  return row.graph && el("span.quiet", {}, "in ", term(row.graph));
}

export function table(title, columns, rows) {
  const marked = rows.some((row) => row.inferred || row.graph);
  const head = () => [...columns, ...(marked ? ["origin"] : [])].map((name) => el("th", { scope: "col" }, name));
  const line = (row) =>
    el(row.inferred ? "tr.inferred" : "tr", {},
      row.cells.map((cell) => el("td", {}, term(cell))),
      marked && el("td", {}, origin(row)));
  return paged(rows, PAGE, (page) =>
    el("div.panel.table", {},
      el("table", { "aria-label": title },
        el("thead", {}, el("tr", {}, head())),
        el("tbody", {}, page.map(line)))));
}
