// A file in another syntax, beside what was left out of it, to download or to load.
import { button, count, el, fill, paged } from "./dom.js";
import { mending, onDrop, save } from "./files.js";
import { message, outcome } from "./messages.js";
import { changed, state } from "./state.js";
import { work } from "./work.js";

const SHOWN = 100_000;

function leftOut(all) {
  if (!all.length) return message("good", "Nothing was left out.");
  const byReason = (items) => [...Map.groupBy(items, (each) => each.reason)];
  const group = ([reason, things]) =>
    el("div.panel.message.warning", {},
      el("span", {}, reason),
      el("ul", {}, things.map((each) => el("li", {}, el("code", {}, each.what)))));
  return paged(byReason(all).flatMap(([, things]) => things), 100, (page) =>
    el("div.stack.left-out", { tabindex: 0 }, byReason(page).map(group)));
}

function ontology(text) {
  const shown = text.length > SHOWN ? text.slice(0, text.lastIndexOf("\n", SHOWN) + 1 || SHOWN) : text;
  return [
    el("pre.panel.converted", { tabindex: 0 }, shown),
    shown !== text && el("p.quiet", {}, "This is the beginning. The download has it all."),
  ];
}

export function convertView(section) {
  const place = el("div", { id: "converted" });
  const format = el("select", { onchange: convert },
    Object.entries(state.about.writable).map(([name, title]) =>
      el("option", { value: name, selected: name === "turtle" }, title)));
  const base = el("input", { type: "text", placeholder: "file:///NAME", size: 30, spellcheck: "false", onchange: convert });
  const schemaOnly = el("input", { type: "checkbox", onchange: convert });
  const help = mending(convert);
  const chooser = el("input", { type: "file", "aria-label": "File to convert", onchange: () => take(chooser.files) });
  let file = null;

  function take([...files]) {
    chooser.value = "";
    if (files.length > 1) {
      file = null;
      fill(place, message("warning", "One file is converted at a time. Upload loads several together."));
    } else if (files.length) {
      [file] = files;
      convert();
    }
  }

  function convert() {
    if (!file) return;
    const parameters = { name: file.name, size: file.size, base: base.value.trim(), "schema-only": schemaOnly.checked, ...help.parameters() };
    const request = { parameters, body: file };
    work(place, {
      title: `Converting ${file.name}`,
      path: "convert",
      body: file,
      parameters: { ...parameters, format: format.value },
      draw: (answer) => result(answer, request),
    });
  }

  function result(answer, request) {
    const { name } = request.parameters;
    const loaded = el("div", { "aria-live": "polite" });
    // The file itself is loaded, so the store gets even what the chosen syntax cannot hold.
    async function load() {
      const { error } = await work(loaded, { title: `Loading ${name}`, path: "upload", ...request, draw: outcome });
      if (!error) changed();
    }
    const loader = el("button", { type: "button", onclick: load, disabled: state.about.read_only }, "Load into the store");
    return [
      el("div.bar", {},
        el("span", { role: "status" }, el("b", {}, name), `, read as ${answer.from}`),
        el("div.bar.end", {},
          state.about.read_only && el("span.quiet", {}, "This server is read-only."),
          loader,
          button(`Download ${answer.name}`, () => save(new Blob([answer.text]), answer.name), ".primary"))),
      loaded,
      el("div.split.wide-first", {},
        el("section.stack", { "aria-label": "The ontology" }, el("h3", {}, answer.to), ontology(answer.text)),
        el("section.stack", { "aria-label": "Left out" },
          el("h3", {}, answer.left_out.length ? `Left out: ${count(answer.left_out.length, "thing")}` : "Left out"),
          leftOut(answer.left_out))),
    ];
  }

  onDrop(section, take);
  fill(section,
    el("div.panel.stack.drop.small", {},
      el("h2", {}, "Drop a file to convert"),
      chooser,
      el("p.quiet", {}, `${state.about.formats.join(", ")}; gzipped or not.`)),
    el("div.bar", {},
      el("label.bar", {}, "Write as", format),
      el("label.bar", {}, "Base IRI", base),
      help.fields,
      el("label", {}, schemaOnly, " A database's schema only")),
    place);
  return () => {};
}
