import fc from "fast-check";
import { expect, test } from "vitest";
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
