import { expect, test, vi } from "vitest";
import { scanText } from "./support";

vi.mock("../../server/src/service/rewrites/shift", async (original) => {
  const real = await original<typeof import("../../server/src/service/rewrites/shift")>();
  const shiftsOf: typeof real.shiftsOf = (subject) => {
    if (subject.name === "explodes") throw new Error("boom");
    return real.shiftsOf(subject);
  };
  return { shiftsOf };
});

test("a failure in the search for a rewrite costs only that rewrite", () => {
  const growth = (name: string) => `export function ${name}(x: number) {\n  return (Math.exp(x) - 1) / x;\n}\n`;
  const { problem, findings } = scanText(growth("explodes") + growth("works"));
  expect(problem).toBeUndefined();
  expect(Object.fromEntries(findings.map((each) => [each.function, each.rewrite?.title]))).toStrictEqual({
    explodes: undefined,
    works: "Use Math.expm1",
  });
});
