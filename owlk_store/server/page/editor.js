// A text area over a highlighted copy of its text. Tab leaves it, as it leaves any field.
import { el, fill } from "./dom.js";
import { highlight } from "./sparql.js";

export function editor({ label, onchange }) {
  const copy = el("pre", { "aria-hidden": "true" });
  const area = el("textarea", { "aria-label": label, spellcheck: "false", autocapitalize: "off", oninput: paint });

  function paint() {
    area.removeAttribute("aria-invalid");
    fill(copy, highlight(area.value), "\n");
    onchange(area.value);
  }

  return {
    element: el("div.panel.editor", {}, el("div", {}, copy, area)),
    get text() {
      return area.value;
    },
    set text(text) {
      area.value = text;
      paint();
    },
    /** Mark the word at a place, and put the caret there. Both count from 1, the column in code points. */
    showError(line, column) {
      const text = area.value;
      const lines = text.split("\n");
      const before = [...(lines[line - 1] ?? "")].slice(0, column - 1).join("");
      const start = [...lines.slice(0, line - 1), before].join("\n").length;
      const end = start + text.slice(start).match(/^\S*/)[0].length;
      const mark = el("mark", {}, text.slice(start, end) || " ");
      fill(copy, highlight(text.slice(0, start)), mark, highlight(text.slice(end)), "\n");
      area.setAttribute("aria-invalid", "true");
      area.setSelectionRange(start, start);
      area.focus({ preventScroll: true });
      mark.scrollIntoView({ block: "nearest" });
    },
  };
}
