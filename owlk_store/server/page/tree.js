// A tree that draws only the rows in sight. `nodes[i]` is `{text, label, children}`; a node may have many parents.
import { el, fill } from "./dom.js";

const ROW = 28;
const INDENT = 16;
const MARGIN = 10;

/** Each node's parent on a shortest path from a root. */
function spanningTree(nodes, roots) {
  const parents = new Map(roots.map((root) => [root, null]));
  for (const [node] of parents) {
    for (const child of nodes[node].children) if (!parents.has(child)) parents.set(child, node);
  }
  return parents;
}

export function tree({ label, nodes, roots, onchoose }) {
  const canvas = el("div", { role: "presentation" });
  const element = el("div.panel.tree", { role: "tree", tabindex: 0, "aria-label": label, onscroll: draw, onkeydown }, canvas);
  const parents = spanningTree(nodes, roots);
  const words = nodes.map((node) => `${node.text}\n${node.label ?? ""}`.toLowerCase());
  let [rows, active, matches] = [[], 0, new Set()];

  const rowsOf = (siblings, depth) =>
    siblings.map((node, index) => ({ node, depth, position: index + 1, size: siblings.length, open: false }));

  function item(index) {
    const row = rows[index];
    const node = nodes[row.node];
    const line = el(matches.has(row.node) ? "div.match" : "div", {
      role: "treeitem", id: `class-${index}`, "aria-level": row.depth + 1, "aria-selected": String(index === active),
      "aria-posinset": row.position, "aria-setsize": row.size,
      "aria-expanded": node.children.length > 0 && String(row.open),
      onclick(event) {
        active = index;
        if (event.target.matches(".twist") || event.detail === 2) toggle();
        else onchoose(node);
        draw();
      },
    }, el("span.twist"), node.label && el("span", {}, node.label), el(node.label ? "span.term.quiet" : "span.term", {}, node.text));
    Object.assign(line.style, { top: `${index * ROW}px`, paddingLeft: `${6 + row.depth * INDENT}px` });
    return line;
  }

  function draw() {
    canvas.style.height = `${rows.length * ROW}px`;
    const first = Math.max(0, Math.floor(element.scrollTop / ROW) - MARGIN);
    const end = Math.min(rows.length, first + Math.ceil(innerHeight / ROW) + 2 * MARGIN);
    const shown = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
    if (rows.length && !shown.includes(active)) shown.push(active);
    fill(canvas, shown.map(item));
    element.setAttribute("aria-activedescendant", rows.length ? `class-${active}` : "");
  }

  function toggle() {
    const row = rows[active];
    let end = active + 1;
    while (rows[end]?.depth > row.depth) end += 1;
    row.open = !row.open;
    const below = row.open ? rowsOf(nodes[row.node].children, row.depth + 1) : [];
    rows = rows.slice(0, active + 1).concat(below, rows.slice(end));
  }

  function onkeydown(event) {
    const row = rows[active];
    if (!row || event.altKey || event.ctrlKey || event.metaKey) return;
    const page = Math.floor(element.clientHeight / ROW);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity }[event.key];
    const isParent = nodes[row.node].children.length > 0;
    if (step) active = Math.max(0, Math.min(rows.length - 1, active + step));
    else if (event.key === "Enter" || event.key === " ") onchoose(nodes[row.node]);
    else if (event.key === "ArrowRight") {
      if (isParent && row.open) active += 1;
      else if (isParent) toggle();
    } else if (event.key === "ArrowLeft") {
      if (isParent && row.open) toggle();
      else while (row.depth > 0 && rows[active].depth >= row.depth) active -= 1;
    } else return;
    event.preventDefault();
    draw();
    canvas.querySelector(`#class-${active}`).scrollIntoView({ block: "nearest" });
  }

  /** Show the nodes that hold `text`, each under one line of its ancestors. Returns how many there are. */
  function search(text) {
    const wanted = text.trim().toLowerCase();
    matches = new Set(wanted ? [...parents.keys()].filter((node) => words[node].includes(wanted)) : []);
    const kept = new Set(wanted ? matches : roots);
    for (const node of kept) if (parents.get(node) !== null) kept.add(parents.get(node));
    const pending = rowsOf(roots.filter((root) => kept.has(root)), 0).reverse();
    rows = [];
    while (pending.length) {
      const row = pending.pop();
      const all = nodes[row.node].children;
      const leading = all.filter((child) => kept.has(child) && parents.get(child) === row.node);
      const below = !wanted && row.depth === 0 ? all : leading;
      row.open = below.length > 0;
      rows.push(row);
      for (const child of rowsOf(below, row.depth + 1).reverse()) pending.push(child);
    }
    active = Math.max(0, rows.findIndex((row) => matches.has(row.node)));
    element.scrollTop = 0;
    draw();
    return matches.size;
  }

  search("");
  return { element, search };
}
