// What the page knows of the store as a whole.
import { call } from "./api.js";

/** `version` grows with each write from this page, so that a view can tell that it is out of date. */
export const state = { version: 0, about: null };
export const events = new EventTarget();

export async function refresh() {
  state.about = await call("about");
  events.dispatchEvent(new Event("about"));
}

export function changed() {
  state.version += 1;
  events.dispatchEvent(new Event("changed"));
}
