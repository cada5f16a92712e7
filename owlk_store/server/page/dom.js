// Building elements. A string always becomes a text node, never markup.

/** `el("p.quiet", {id: "x", onclick}, "text", child)`. Children may be nested lists, or null. */
export function el(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (child) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

export const button = (text, onclick, kind = "") => el(`button${kind}`, { type: "button", onclick }, text);

export const count = (number, noun, plural = `${noun}s`) =>
  `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;

/** A list of `size` items at a time, drawn by `draw(items)`, with buttons to turn the page. */
export function paged(items, size, draw) {
  if (items.length <= size) return draw(items);
  const [body, place] = [el("div"), el("span.quiet", { role: "status" })];
  const [back, on] = [button("Previous", () => turn(-size)), button("Next", () => turn(size))];
  let first = 0;
  function turn(step) {
    if (first + step < 0 || first + step >= items.length) return;
    first += step;
    const last = Math.min(first + size, items.length);
    fill(body, draw(items.slice(first, last)));
    const [from, to, all] = [first + 1, last, items.length].map((number) => number.toLocaleString("en"));
    fill(place, `${from} to ${to} of ${all}`);
    back.ariaDisabled = first === 0;
    on.ariaDisabled = last === items.length;
  }
  turn(0);
  return el("div.stack", {}, el("div.bar", {}, back, on, place), body);
}
