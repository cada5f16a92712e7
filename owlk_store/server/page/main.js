// The frame of the page: which view is shown, and the line about the store.
import { el, fill } from "./dom.js";
import { failure } from "./messages.js";
import { reasonAction } from "./reason.js";
import { events, refresh, state } from "./state.js";
import { themeAction } from "./theme.js";
import { classesView } from "./view-classes.js";
import { convertView } from "./view-convert.js";
import { keysView } from "./view-keys.js";
import { queryView } from "./view-query.js";
import { thingView } from "./view-thing.js";
import { uploadView } from "./view-upload.js";
import { violationsView } from "./view-violations.js";

/** `make(section)` fills a section once, and returns what to call with the address's parameters on each visit. */
const VIEWS = [
  { name: "query", title: "Query", make: queryView },
  { name: "classes", title: "Classes", make: classesView },
  { name: "keys", title: "Keys and rules", make: keysView },
  { name: "violations", title: "Violations", make: violationsView },
  { name: "upload", title: "Upload", make: uploadView },
  { name: "convert", title: "Convert", make: convertView },
  { name: "thing", title: "Triples", make: thingView, unlisted: true },
];

const byId = (id) => document.getElementById(id);

function route() {
  const [, name, parameters] = location.hash.match(/^#?([^?]*)\??(.*)/);
  const current = VIEWS.find((view) => view.name === name) ?? VIEWS[0];
  const focused = document.activeElement;
  for (const view of VIEWS) {
    view.section.hidden = view !== current;
    view.link.ariaCurrent = view === current ? "page" : null;
  }
  document.title = `${current.title} · ${state.about.name} · OWL-K Store`;
  current.visit ??= current.make(current.section);
  current.visit(new URLSearchParams(parameters));
  // A link that was followed is gone from sight, and the keyboard's place must not go with it.
  if (focused.matches("main a")) byId("main").focus();
}

function describeStore() {
  const { name, settings, read_only: readOnly, token } = state.about;
  fill(byId("state"),
    el("span", {}, "store ", el("b", {}, name)),
    Object.entries(settings).map(([setting, value]) => el("span", {}, `${setting} `, el("b", {}, value))),
    readOnly && el("span.badge.warning", {}, "read-only"));
  byId("token-field").hidden = readOnly || !token;
  for (const control of document.querySelectorAll("[data-writes]")) control.disabled = readOnly;
}

const report = (error) => fill(byId("notice"), failure(error));

function start() {
  for (const view of VIEWS) {
    view.section = el("section.stack", { "aria-label": view.title, hidden: true });
    view.link = el("a", { href: `#${view.name}`, hidden: view.unlisted }, view.title);
    byId("main").append(view.section);
    byId("views").append(view.link);
  }
  addEventListener("hashchange", route);
  events.addEventListener("changed", () => refresh().then(route, report));
  route();
}

themeAction(byId("theme"));
reasonAction(byId("reason"), byId("notice"));
events.addEventListener("about", describeStore);
refresh().then(start, report);
