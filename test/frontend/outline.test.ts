import { expect, test } from "vitest";
import { outlineOf } from "../../server/src/frontend/outline";
import { subjectAt } from "../../server/src/frontend/subject";
import { lower } from "../support/lower";

const SOURCE = `// @pre p.x > gone
export const f = (p, { a, b: [c] }) => {
  const y = g(-Math.sqrt((a + 1_0) * c), p.x); // @rp y <= u
  function inner(z) { let w; }
  return y;
};`;

test("the outline lists each function's own names and annotations", () => {
  const { module } = lower(SOURCE);
  const { functions, comments, statements } = outlineOf(module);
  const names = (list: { name: string }[]) => list.map(({ name }) => name).join(" ");
  const [, f] = functions;
  expect(names(functions)).toBe("<module> f inner");
  expect([f.parameters, f.variables, ...f.annotations.map((annotation) => annotation.names)].map(names)).toEqual([
    "p a c",
    "y",
    "p gone",
    "y u",
  ]);
  expect(f.span.start).toBe(SOURCE.indexOf("export"));
  expect(comments).toHaveLength(2);
  expect(statements.map((span) => module.text(span).split(" ")[0])).toEqual([
    "export",
    "const",
    "function",
    "let",
    "return",
  ]);
});

test.each([
  ["@pre", "f"],
  ["sqrt", "f"],
  ["let w", "inner"],
  ["return", "f"],
  ["// @pre", "<module>"],
])("%s is in %s", (text, name) => {
  expect(subjectAt(lower(SOURCE).module, SOURCE.indexOf(text)).name).toBe(name);
});
