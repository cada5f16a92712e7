// Running a call that may be long, with its progress and then its answer in one place of the page.
import { call, send } from "./api.js";
import { button, el, fill } from "./dom.js";
import { failure, message } from "./messages.js";

const POLL_MS = 200;
const latest = new WeakMap();

/** Fill `place` with `draw(answer)`, or with the failure. Resolves to `{answer}` or `{error}`. */
export async function work(place, { title, path, parameters = {}, body, draw }) {
  const job = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const [stage, bar] = [el("span", {}, `${title}…`), el("progress", { "aria-label": title })];
  const stop = button("Stop", () => {
    stop.ariaDisabled = true;
    send("stop", { parameters: { job }, body: "" }).catch(() => (stop.ariaDisabled = false));
  }, ".end");
  stop.hidden = true;
  latest.set(place, job);
  fill(place, el("div.panel.bar", { "aria-live": "off" }, bar, stage, stop));

  let running = true;
  async function poll() {
    const now = running && (await call("progress", { parameters: { job } }).catch(() => null));
    if (!running) return;
    if (now?.stage) {
      const numbers = [now.done, now.total].filter((n) => n != null).map((n) => n.toLocaleString("en"));
      fill(stage, `${title}: ${now.stage}`, (now.done > 0 || now.total > 0) && `, ${numbers.join(" of ")}`);
      if (now.done < now.total) bar.value = now.done / now.total;
      else bar.removeAttribute("value");
      stop.hidden = false;
    }
    setTimeout(poll, POLL_MS);
  }
  setTimeout(poll, POLL_MS);

  try {
    const answer = await call(path, { parameters: [...new URLSearchParams(parameters), ["job", job]], body });
    const warnings = answer.warnings.map((text) => message("warning", `warning: ${text}`));
    if (latest.get(place) === job) fill(place, el("div.stack", {}, warnings, draw(answer)));
    return { answer };
  } catch (error) {
    if (latest.get(place) === job) fill(place, failure(error));
    return { error };
  } finally {
    running = false;
  }
}
