// The button that runs the reasoner.
import { button, count, el, fill } from "./dom.js";
import { changed, events } from "./state.js";
import { term } from "./terms.js";
import { why, whyUnsatisfiable } from "./why.js";
import { work } from "./work.js";

function verdict({ consistent, inferred, unsatisfiable }, dismiss) {
  const text = consistent ? `consistent: ${count(inferred, "triple")} inferred` : "inconsistent: the ontology has no model";
  const tone = consistent ? (unsatisfiable.length ? "warning" : "good") : "error";
  return el(`div.panel.stack.message.${tone}`, {},
    el("div.bar", {}, el("pre", {}, text), !consistent && why(), dismiss),
    unsatisfiable.length > 0 && el("div.bar", {},
      el("span.quiet", {}, `${count(unsatisfiable.length, "unsatisfiable class", "unsatisfiable classes")}:`),
      unsatisfiable.map((each) => el("span", {}, term(each), " ", each.id && whyUnsatisfiable(each.id)))));
}

export function reasonAction(trigger, place) {
  const dismiss = button("Dismiss", () => {
    fill(place);
    trigger.focus();
  }, ".end");
  // A verdict may not hold after a later write.
  events.addEventListener("changed", () => trigger.ariaDisabled === "true" || fill(place));
  trigger.addEventListener("click", async () => {
    if (trigger.ariaDisabled === "true") return;
    trigger.ariaDisabled = true;
    const { error } = await work(place, { title: "Reasoning", path: "reason", body: "", draw: (answer) => verdict(answer, dismiss) });
    if (!error) changed();
    trigger.ariaDisabled = false;
  });
}
