// Just enough of SPARQL's tokens to colour a request, and to tell an update from a query.
import { el } from "./dom.js";

const KINDS = {
  comment: /#.*/,
  string: /"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/,
  iri: /<[^<>"{}|^`\\\s]*>/,
  variable: /[?$][\p{L}\p{N}_]+/u,
  name: /(?:[\p{L}_][\p{L}\p{N}_.\-]*)?:(?:\.*(?:[\p{L}\p{N}_:%\-]|\\.))*/u,
  number: /\d+(?:\.\d+)?(?:[eE][+\-]?\d+)?/,
  language: /@[A-Za-z0-9\-]+/,
  keyword: /[A-Za-z]\w*/,
};
const NAMES = Object.keys(KINDS);
const TOKEN = new RegExp(NAMES.map((kind) => `(${KINDS[kind].source})`).join("|"), "gu");
/** A longer text is left plain, so that typing in it stays quick. */
const LONGEST_COLOURED = 50_000;

function* tokens(text) {
  for (const match of text.matchAll(TOKEN)) {
    yield { kind: NAMES[match.indexOf(match[0], 1) - 1], text: match[0], start: match.index };
  }
}

export function highlight(text) {
  if (text.length > LONGEST_COLOURED) return [text];
  const parts = [];
  let end = 0;
  for (const token of tokens(text)) {
    parts.push(text.slice(end, token.start), el(`span.${token.kind}`, {}, token.text));
    end = token.start + token.text.length;
  }
  return [...parts, text.slice(end)];
}

export function isUpdate(text) {
  for (const token of tokens(text)) {
    if (token.kind === "keyword" && !/^(prefix|base|version)$/i.test(token.text)) {
      return /^(insert|delete|with|load|clear|drop|create|add|move|copy)/i.test(token.text);
    }
  }
  return false;
}
