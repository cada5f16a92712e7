// Loading files that are chosen, or dropped anywhere on this view.
import { el, fill } from "./dom.js";
import { mending, onDrop } from "./files.js";
import { message, outcome } from "./messages.js";
import { changed, state } from "./state.js";
import { work } from "./work.js";

export function uploadView(section) {
  if (state.about.read_only) {
    fill(section, message("warning", "This server is read-only, so nothing can be uploaded."));
    return () => {};
  }
  const place = el("div", { id: "loaded", "aria-live": "polite" });
  const graph = el("input", { type: "text", placeholder: "the default graph", size: 40, spellcheck: "false" });
  const help = mending(() => {});
  const chooser = el("input", { type: "file", multiple: true, "aria-label": "Files to load", onchange: () => load(chooser.files) });

  async function load([...files]) {
    chooser.value = "";
    if (!files.length) return;
    const names = files.map((file) => file.name).join(", ");
    const parameters = [["graph", graph.value.trim()], ...Object.entries(help.parameters()),
      ...files.flatMap((file) => [["name", file.name], ["size", file.size]])];
    const draw = (answer) => [el("h3", {}, `Loaded ${names}`), outcome(answer)];
    const { error } = await work(place, { title: `Loading ${names}`, path: "upload", parameters, body: new Blob(files), draw });
    if (!error) changed();
  }

  onDrop(section, load);
  fill(section,
    el("div.bar", {}, el("label.bar", {}, "Into the graph", graph), help.fields),
    el("div.panel.stack.drop", {},
      el("h2", {}, "Drop files here"),
      chooser,
      el("p.quiet", {}, `${state.about.formats.join(", ")}; gzipped or not.`),
      el("p.quiet", {}, "The files are judged together. If one has an error, or a key or a rule would be broken, nothing is loaded.")),
    place);
  return () => {};
}
