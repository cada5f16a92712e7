// Outcomes, refusals and violations, in the words of the command line.
import { count, el, paged } from "./dom.js";
import { terms } from "./terms.js";
import { why } from "./why.js";

/** `tone` is good, warning or error. */
export function message(tone, text, ...more) {
  return el(`div.panel.stack.message.${tone}`, {}, el("pre", {}, text), more);
}

export function failure(error) {
  const box = message("error", error.message, terms("Individuals", error.detail?.individuals ?? []),
    error.detail?.inconsistent && el("div.bar", {}, why()));
  box.setAttribute("role", "alert");
  return box;
}

export function violations({ violations: shown, total }) {
  const draw = (each) =>
    message(
      each.severity,
      `${each.severity}: ${each.message}${each.advice ? `\n  ${each.advice}` : ""}`,
      terms("Individuals", each.individuals),
    );
  return [
    total > shown.length && el("p.quiet", {}, `Only the first ${count(shown.length, "violation")} are listed.`),
    total > 0 && paged(shown, 25, (page) => el("div.stack", {}, page.map(draw))),
  ];
}

export function outcome(answer) {
  const changes = Object.entries(answer.counts)
    .filter(([, number]) => number)
    .map(([verb, number]) => `${count(number, "triple")} ${verb}`);
  return [message("good", changes.join(", ") || "no triple changed"), violations(answer)];
}
