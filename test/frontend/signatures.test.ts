// The checker reads a copy of the file without some bodies and comments. No type may come out otherwise for that.
import { expect, test } from "vitest";
import { Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";

const CLAIM = "// @pre x in [1, 2]\n// @rp return <= 3u\n";
const reading = (parameter: string, value: string) =>
  `${CLAIM}export function m(x: number, ${parameter}): number { return ${value}; }`;
const RECURSIVE = "step(x: number, p: { last: ReturnType<typeof step> }) { const k = p.last.k * x; return { k: x }; }";
const LIBRARY = '/// <reference lib="dom" />';

test.each([
  `${CLAIM.replace("return", "return.k")}export function ${RECURSIVE}`,
  `${CLAIM.replace("return", "return.k")}export const other = function ${RECURSIVE}`,
  `function g(): void {}\nconst f = g.k = () => 2;\n${reading("p: ReturnType<typeof g.k>", "x * p")}`,
  `/* First. */ ${LIBRARY}\n${reading("p: Pick<DOMPoint, 'x'>", "x * p.x")}`,
  `/*\n${LIBRARY}\n*/\n${reading("p: Pick<DOMPoint, 'x'>", "x * p.x")}`,
  `/** @jsx h */\nnamespace h { export namespace JSX { export interface Element extends Float32Array {} } }
${reading("p = <a />", "p ? (p[0] = x, p[0]) : x")}`,
])("%s", (source) => {
  // An escape anywhere has the checker read the file itself.
  const [short, whole] = ["", "// \\u"].map(
    (end) =>
      new Workspace(memoryHost({ "/a.tsx": `${source}\n${end}` })).analyse("/a.tsx", { depth: "quick", facts: true })
        .functions,
  );
  expect(short).toEqual(whole);
});
