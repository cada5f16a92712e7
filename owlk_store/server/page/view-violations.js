// A check of all the data against every key and rule.
import { button, el, fill } from "./dom.js";
import { message, violations } from "./messages.js";
import { state } from "./state.js";
import { work } from "./work.js";

const draw = (report) => [message(report.conforms ? "good" : "error", report.summary), violations(report)];

export function violationsView(section) {
  const place = el("div", { "aria-live": "polite" });
  const reason = el("input", { type: "checkbox", onchange: check });
  let version = null;

  function check() {
    version = state.version;
    work(place, { title: "Checking", path: "violations", parameters: { reason: reason.checked }, draw });
  }

  fill(section,
    el("div.bar", {}, button("Check again", check, ".primary"), el("label", {}, reason, " With what the reasoner infers")),
    place);
  return () => version === state.version || check();
}
