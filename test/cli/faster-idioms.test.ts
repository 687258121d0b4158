import { expect, it } from "vitest";
import { withFasterIdioms } from "../../scripts/faster-idioms.mjs";

const run = (body: string): unknown => new Function(body)();

it.each([
  "const [a, b] = [1, (2, 3)], c = a + b; return [a, b, c];",
  "let [a, b = 5, c] = [1, undefined]; [a, b] = [b, a]; return [a, b, c];",
  "const [a, b] = [...[1], 2], [c, d] = [, 4], [e] = [5,]; return [a, b, c, d, e];",
  "const [[a], { b }] = [new Set([1]), { b: 2 }]; return [a, b];",
  "const [a, b, c] = new Map([[1, 2], [3, 4]]).keys(), [d] = '𝑥y'; return [a, b, c, d];",
  "let n = 0; function* all() { for (;;) yield n++; } const [a, b] = all(); return [a, b, n];",
  "const [, a, ...rest] = [1, 2, 3]; return [a, rest];",
  "const [f, g] = [() => { const [x] = [[7]][0]; return x; }, { ...{ y: 1 }, z: 2 }]; return [f(), g];",
  "const [a] = true ? [1] : [2]; for (const [k] of [[3]]) return [a, k];",
  "let rest; ({ ...rest } = { a: 1 }); return Object.entries({ ...rest, b: 2, ...{ a: 3 } });",
])("the build keeps the meaning of %s", (body) => {
  expect(run(withFasterIdioms(body))).toEqual(run(body));
});
