import fc from "fast-check";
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
];

test("scopes that are taken over from before some edits equal new ones", () => {
  const sources = fc.array(fc.constantFrom(...MODELLED.map(({ source }) => source)), { minLength: 3, maxLength: 3 });
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom("", ...STATEMENTS)), { minLength: 3, maxLength: 3 });
  let takenOver = 0;
  const property = fc.property(sources, edits, (parts, changes) => {
    const lines = [
      "",
      ...parts.join("\n").split("\n"),
      "export function last() { const { k } = require('k'); return x * k; }",
    ];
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
