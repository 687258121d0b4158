// Two idioms that the analyser is full of are slow in V8. The build writes them in ways that mean the same, which saves
// about a seventh of a survey's time.
// - `const [a, b] = pair` goes through an iterator until its function is optimised, so it is read by index.
// - `{ ...a, x }` gets a hidden class of its own at each place, which slows all code that reads it. `{ ...null, ...a, x }` does not.
import { readFileSync } from "node:fs";
import { ts } from "ts-morph";

/** Anything but an array is still iterated, and only as far as the pattern reaches. */
const INDEXABLE = `
function $indexable(items, length) {
  if (Array.isArray(items)) return items;
  const first = [];
  for (const item of items) if (first.push(item) === length) break;
  return first;
}`;

const isPlain = (pattern) =>
  ts.isArrayBindingPattern(pattern) &&
  pattern.elements.length > 0 &&
  pattern.elements.every((element) => ts.isBindingElement(element) && !element.dotDotDotToken);

/** Whether each name gets the expression in its own place, as in `const [a, b] = [f(), g()]`. */
const isPaired = ({ elements }, value) =>
  ts.isArrayLiteralExpression(value) &&
  value.elements.length === elements.length &&
  !value.elements.hasTrailingComma &&
  value.elements.every((each) => !ts.isSpreadElement(each) && !ts.isOmittedExpression(each)) &&
  elements.every(({ name, initializer }) => ts.isIdentifier(name) && !initializer);

/** From TypeScript source to TypeScript source. */
export function withFasterIdioms(source) {
  const file = ts.createSourceFile("source.ts", source, ts.ScriptTarget.Latest);
  const start = (node) => node.getStart(file);
  const edits = [];
  const replace = (from, to, text) => edits.push({ from, to, text });
  const insert = (at, text) => replace(at, at, text);

  function rewrite({ name: pattern, initializer: value }) {
    const { elements } = pattern;
    if (isPaired(pattern, value)) {
      replace(start(pattern), start(value) + 1, " ");
      value.elements.forEach((each, at) => insert(start(each), `${elements[at].name.text} = `));
      return replace(value.end - 1, value.end, "");
    }
    replace(start(pattern), start(pattern) + 1, "{");
    elements.forEach((element, at) => insert(start(element), `${at}: `));
    replace(pattern.end - 1, pattern.end, "}");
    insert(start(value), "$indexable(");
    insert(value.end, `, ${elements.length})`);
  }

  function visit(node) {
    ts.forEachChild(node, visit);
    const first = ts.isObjectLiteralExpression(node) && node.properties[0];
    if (first && ts.isSpreadAssignment(first) && node.properties.length > 1) insert(start(first), "...null, ");
    if (!ts.isVariableDeclarationList(node) || !(node.flags & ts.NodeFlags.BlockScoped)) return;
    for (const each of node.declarations) if (each.initializer && isPlain(each.name)) rewrite(each);
  }

  visit(file);
  edits.sort((a, b) => a.from - b.from);
  const pieces = edits.map(({ from, text }, at) => source.slice(edits[at - 1]?.to ?? 0, from) + text);
  return pieces.join("") + source.slice(edits.at(-1)?.to ?? 0) + INDEXABLE;
}

const rewritten = new Map();

/** The esbuild plugin. */
export const fasterIdioms = {
  name: "faster-idioms",
  setup: ({ onLoad }) =>
    onLoad({ filter: /server[\\/]src[\\/].*\.ts$/ }, ({ path }) => {
      if (!rewritten.has(path)) rewritten.set(path, withFasterIdioms(readFileSync(path, "utf8")));
      return { contents: rewritten.get(path), loader: "ts" };
    }),
};
