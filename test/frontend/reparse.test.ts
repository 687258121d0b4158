import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { bind } from "../../server/src/frontend/scopes/binder";
import type { Scopes } from "../../server/src/frontend/scopes/scopes";
import { walk } from "../../server/src/frontend/syntax/nodes";
import { parse, type Parsed } from "../../server/src/frontend/syntax/parse";
import { MODELLED } from "./programs/modelled";

const PIECES = ["", "x", "{", "}", "(", "`", "/*", "*/", "//", "\n", "'", "await ", "export ", "async ", " + 1", "/"];

function described({ file, comments, errors, broken }: Parsed) {
  const nodes: string[] = [];
  walk(file, ({ kind, pos, end, parent }) => void nodes.push(`${kind} ${pos} ${end} ${parent?.kind} ${parent?.pos}`));
  return { nodes: nodes.join(), comments, errors, broken: [...broken].map(({ pos }) => pos) };
}

test("a parse that reuses the tree before an edit equals a new one", () => {
  const sources = fc.array(fc.constantFrom(...MODELLED.map(({ source }) => source)), { minLength: 3, maxLength: 3 });
  const property = fc.property(sources, fc.nat(), fc.nat(6), fc.constantFrom(...PIECES), (parts, place, cut, piece) => {
    const before = parts.join("\n// between\n");
    const at = place % before.length;
    const after = before.slice(0, at) + piece + before.slice(at + cut);
    const reused = parse("/a.ts", after, (parse("/a.ts", before) as Parsed).file);
    expect(described(reused as Parsed)).toEqual(described(parse("/a.ts", after) as Parsed));
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

const DOCUMENTED = `/** @typedef {{ x: number }} Point */
/**
 * @typedef {object} Box
 * @property {Point} low
 * @property {number} [size]
 */
/**
 * @template T
 * @callback Weigh
 * @param {T} item
 * @returns {number}
 */
/**
 * See {@link g}.
 * @param {number} a
 * @param {object} o
 * @param {number[]} o.list
 * @returns {number}
 */
function f(a, o, /** @type {string} */ s) {
  /** @type {number} */
  let first, second;
  return /** @type {number} */ (a) + o.list[0];
}
/** @param {Box} box @param {number} [k] */
const g = (box, k) => box.low.x * k;
/** @type {Weigh<Point>} */
exports.h = function (p) { return p.x; };
class C {
  /** @type {number} */ n;
  /** @overload @param {number} v */
  /** @param {number | string} v @this {C} */
  m(v, w) { /** @type {number} */ this.z = v; }
}
/** @import { Q } from "./q" */`;

function documentation(file: ts.SourceFile): string {
  const lines: string[] = [];
  const visit = (node): void => {
    const tags = ts.getJSDocTags(node).map(({ pos, end, parent }) => `${pos}:${end}:${parent.parent?.pos}`);
    lines.push(`${node.kind} ${node.pos} ${node.end} ${node.parent?.pos} ${tags} ${ts.getJSDocType(node)?.getText()}`);
    node.jsDoc?.forEach(visit);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return lines.join("\n");
}

test("in JavaScript, a reused node has the JSDoc that a new one has", () => {
  const pieces = fc.constantFrom(...PIECES, "*", "/**", "@", "[]", "/** @type {1} */", "@param {2} w ", ", b");
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), pieces), { minLength: 3, maxLength: 3 });
  const property = fc.property(edits, (changes) => {
    let parsed = parse("/a.js", DOCUMENTED) as Parsed;
    documentation(parsed.file);
    for (const [place, cut, piece] of changes) {
      const { file, errors } = parsed;
      const at = place % file.text.length;
      const text = file.text.slice(0, at) + piece + file.text.slice(at + cut);
      if (errors.length > 0 || text === file.text) return;
      parsed = parse("/a.js", text, file) as Parsed;
      expect(documentation(parsed.file)).toBe(documentation((parse("/a.js", text) as Parsed).file));
    }
  });
  fc.assert(property, { seed: 5, numRuns: 600 });
});

test("a file that only `import.meta` makes a module stays one after an edit elsewhere", () => {
  const text = "function f() { return import.meta.url; }\nlet a;\nlet b = 1;";
  const { file } = parse("/a.js", text) as Parsed;
  expect(ts.isExternalModule((parse("/a.js", text.replace("1", "2"), file) as Parsed).file)).toBe(true);
});

test("a statement that an edit leaves alone keeps its node", () => {
  const text = "function f() {}\nfunction g() {}\nfunction h() { return 1; }";
  const { file } = parse("/a.ts", text) as Parsed;
  const [first] = file.statements;
  expect((parse("/a.ts", text.replace("1", "2"), file) as Parsed).file.statements[0] === first).toBe(true);
});

function describedScopes({ variables, opened, globals, stores, functions, classes, uncertain }: Scopes) {
  const place = ({ kind, pos, end }) => `${kind}:${pos}:${end}`;
  const ofVariable = ({ name, kind, scope, declarations, uses, reassigned, captured, opaque, imported }) => [
    name,
    kind,
    place(scope.owner),
    declarations.map(place),
    uses.map(place),
    reassigned,
    captured,
    opaque,
    !!imported,
  ];
  const ofScope = (scope) => (scope ? [place(scope.owner), [...scope.variables.keys()], ofScope(scope.parent)] : []);
  const sorted = (map, describe) =>
    [...map].map(([key, value]) => `${key.kind ? place(key) : key} ${describe(value)}`).sort();
  return [
    sorted(variables, ofVariable),
    sorted(opened, ofScope),
    sorted(uncertain, String),
    ...[globals, stores].map((map) => sorted(map, (nodes) => nodes.map(place))),
    ...[functions, classes].map((nodes) => nodes.map(place)),
  ].join("\n");
}

const STATEMENTS = [
  "let x = 1",
  "const Math = {}",
  "x = 2",
  "eval('')",
  "with (x) {}",
  "export {}",
  "const { k } = require('k')",
  "var require, k",
  "var eval, exports, window",
  "{ function x() {} }",
  "arguments[0] = 1",
  "exports.k = x",
  "module.exports = { x }",
  "window.last = 1",
];

const ENTANGLED = [
  "export function last() { const { k } = require('k'); return x * k; }",
  "function evaluates(a) { eval(a); return x; }",
  "function hides(a) { with (a) { return a + x; } }",
  "function hoists(a) { if (a) { function inner() {} } return inner; }",
  "function aliases(a) { arguments[0] = 1; return a; }",
  "function stores(a) { exports.k = this.k = leaked = a; }",
];

test("scopes that are taken over from before some edits equal new ones", () => {
  const sources = fc.array(fc.constantFrom(...MODELLED.map(({ source }) => source)), { minLength: 3, maxLength: 3 });
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom("", ...STATEMENTS)), { minLength: 3, maxLength: 3 });
  let takenOver = 0;
  const property = fc.property(sources, edits, fc.boolean(), (parts, changes, isScript) => {
    const lines = ["", ...parts.join("\n").split("\n"), ...ENTANGLED].map((line) =>
      isScript ? line.replaceAll("export ", "") : line,
    );
    let parsed = parse("/a.ts", (lines[0] = "let require;") + lines.slice(1).join("\n")) as Parsed;
    let scopes = bind(parsed.file);
    for (const [place, statement] of changes) {
      const at = place % lines.length;
      lines[at] = statement ? `${lines[at]} ;${statement};` : at === 0 ? "" : `${lines[at]} `;
      const [text, earlier] = [lines.join("\n"), new Set(scopes.insides.values())];
      if (text === parsed.file.text) continue;
      parsed = parse("/a.ts", text, parsed.errors.length === 0 ? parsed.file : undefined) as Parsed;
      scopes = bind(parsed.file, scopes);
      takenOver += [...scopes.insides.values()].filter((inside) => earlier.has(inside)).length;
      expect(describedScopes(scopes)).toBe(describedScopes(bind((parse("/a.ts", text) as Parsed).file)));
    }
  });
  fc.assert(property, { seed: 6, numRuns: 400 });
  expect(takenOver).toBeGreaterThan(400);
});

test("a name that a field's initialiser declares is not resolved again when its function is taken over", () => {
  const text = (value: number) =>
    `export function f() { return class { g = function own() { return own; }; }; }\nlet a;\nlet b = ${value};`;
  const { file } = parse("/a.ts", text(1)) as Parsed;
  const earlier = bind(file);
  const scopes = bind((parse("/a.ts", text(2), file) as Parsed).file, earlier);
  expect(describedScopes(scopes)).toBe(describedScopes(bind((parse("/a.ts", text(2)) as Parsed).file)));
});
