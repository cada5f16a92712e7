// The editor, and the result of what it ran.
import { send } from "./api.js";
import { button, count, el, fill } from "./dom.js";
import { editor } from "./editor.js";
import { save } from "./files.js";
import { failure, message, outcome } from "./messages.js";
import { isUpdate } from "./sparql.js";
import { changed, state } from "./state.js";
import { table } from "./table.js";
import { work } from "./work.js";

const FIRST = "# The store's prefixes need no declaration.\nSELECT ?s ?p ?o WHERE {\n  ?s ?p ?o\n}\nLIMIT 100";
const DOWNLOADS = {
  solutions: { csv: "CSV", srj: "JSON", srx: "XML" },
  triples: { csv: "CSV", ttl: "Turtle", nt: "N-Triples" },
};

function remember(text) {
  try {
    sessionStorage.setItem("request", text);
  } catch {
    // A text too long for the browser to keep can still be edited and run.
  }
}

async function download(request, format, place) {
  try {
    const response = await send("download", { ...request, parameters: { ...request.parameters, format } });
    save(await response.blob(), `result.${format}`);
    fill(place);
  } catch (error) {
    fill(place, failure(error));
  }
}

function result(answer, request, milliseconds) {
  if (answer.kind === "boolean") return message(answer.value ? "good" : "warning", String(answer.value));
  const size = count(answer.rows.length, answer.kind === "triples" ? "triple" : "row");
  const inferred = answer.rows.filter((row) => row.inferred).length;
  const summary = [
    answer.more ? `The first ${size}` : size,
    inferred ? `, ${inferred.toLocaleString("en")} inferred,` : "",
    ` in ${Math.round(milliseconds).toLocaleString("en")} ms.`,
    answer.more ? " There are more: a download has them all." : "",
  ];
  const problem = el("span");
  const buttons = Object.entries(DOWNLOADS[answer.kind]).map(([format, title]) =>
    button(title, () => download(request, format, problem)));
  return [
    el("div.bar", {},
      el("span.quiet", { role: "status" }, summary.join("")),
      problem,
      el("div.bar.end", { role: "group", "aria-label": "Download" }, el("span.quiet", {}, "Download"), buttons)),
    answer.rows.length > 0 && table("Results", answer.columns, answer.rows),
  ];
}

export function queryView(section) {
  const output = el("div", { id: "result", "aria-live": "polite" });
  const runner = button("Run query", run, ".primary");
  const [asserted, union] = [el("input", { type: "checkbox" }), el("input", { type: "checkbox" })];
  const text = editor({
    label: "SPARQL query or update",
    onchange(value) {
      fill(runner, isUpdate(value) ? "Run update" : "Run query");
      runner.disabled = isUpdate(value) && state.about.read_only;
      remember(value);
    },
  });
  const { queries } = state.about;
  const named = el("select.end",
    { "aria-label": "Named queries", onchange: () => named.value && (text.text = queries[named.value].text) },
    el("option", { value: "" }, "Named queries…"),
    Object.entries(queries).map(([name, query]) => el("option", { value: name, title: query.summary }, `@${name}`)));
  text.element.addEventListener("input", () => (named.value = ""));

  let updating = false;
  async function run() {
    if (updating) return;
    const request = { body: text.text, parameters: { asserted: asserted.checked, union: union.checked } };
    const started = performance.now();
    const writes = (updating = isUpdate(request.body));
    const draw = writes ? outcome : (answer) => result(answer, request, performance.now() - started);
    const { error } = await work(output, { title: "Running", path: writes ? "update" : "query", ...request, draw });
    if (writes) updating = false;
    if (writes && !error) changed();
    if (error?.detail?.line && text.text === request.body) text.showError(error.detail.line, error.detail.column);
  }

  section.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
  });
  text.text = sessionStorage.getItem("request") ?? FIRST;
  fill(section,
    text.element,
    el("div.bar", {},
      runner, el("span.quiet", {}, "Ctrl+Enter"),
      el("label", {}, asserted, " Asserted only"), el("label", {}, union, " With named graphs"), named),
    output);

  // A link may fill the editor, but only the user runs what is in it.
  return (parameters) => {
    if (!parameters.has("text")) return;
    text.text = parameters.get("text");
    union.checked ||= parameters.has("union");
    fill(output);
    history.replaceState(null, "", "#query");
  };
}
