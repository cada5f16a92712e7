// Files that come from the user's machine, and go to it.
import { el } from "./dom.js";

/** Call `take(files)` with what is dropped anywhere on the page while `section` is shown. */
export function onDrop(section, take) {
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (section.hidden || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      section.classList.toggle("dragging", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  }
}

/** The fields for files that need help. `parameters()` gives what they say. */
export function mending(onchange) {
  const encoding = el("input", { type: "text", placeholder: "cp1252", size: 10, spellcheck: "false", onchange });
  const lenient = el("input", { type: "checkbox", onchange });
  return {
    fields: [el("label.bar", {}, "Encoding, if not UTF-8", encoding), el("label", {}, lenient, " Lenient: mend invalid IRIs")],
    parameters: () => ({ encoding: encoding.value.trim(), lenient: lenient.checked }),
  };
}

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
