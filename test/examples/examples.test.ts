import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { dot } from "../../examples/inner-product";
import { apply, type Big, big, toDouble, UP } from "../numeric/mpfr";
import { analyse } from "../support/analyse";
import { Random } from "../../server/src/witness/guide/random";

const folder = join(import.meta.dirname, "../../examples");
const read = (name: string) => readFileSync(join(folder, name), "utf8");

it("`npm start` shows faults that a scan finds, and claims that are proved", () => {
  const { status, stdout } = spawnSync(process.execPath, ["scripts/start.mjs"], {
    cwd: join(folder, ".."),
    encoding: "utf8",
  });
  expect(stdout).toMatch(
    /\$ olver scan[^]*not-finite[^]*misrounded[^]*2 findings[^]*\$ olver check[^]*claims proved; no problems/,
  );
  expect(status).toBe(0);
});

it.each(readdirSync(folder).filter((name) => name.endsWith(".ts")))(
  "examples/%s has claims, all proved, and no diagnostic",
  (name) => {
    const { verdicts, diagnostics } = analyse(read(name));
    expect(diagnostics).toEqual([]);
    expect(new Set(verdicts)).toEqual(new Set(["proved"]));
  },
);

describe("the paper's inner product", () => {
  const u = 2 ** -53;
  const LENGTHS = [1, 2, 3, 10, 1000, 1e6, 2 ** 32 - 1];
  const { text } = analyse(read("inner-product.ts")).fn("dot").results[0].rp!;
  const inferred = (length: number): Big => big(new Function("x", "u", `return ${text};`)({ length }, u));
  const over = (n: number, loss: number) => apply("div", [big(n * u), apply("sub", [big(1), big(loss)])]);
  const isAtMost = (a: Big, b: Big) => toDouble(apply("sub", [a, b]), UP) <= 0;

  it.each(LENGTHS)("has an rp within the paper's n·u/(1 − u) at n = %d", (n) => {
    expect(isAtMost(inferred(n), over(n, u))).toBe(true);
  });

  it.each(LENGTHS)("has a relative error within Higham's n·u/(1 − n·u) at n = %d", (n) => {
    expect(isAtMost(apply("expm1", [inferred(n)]), over(n, n * u))).toBe(true);
  });

  it("keeps to its bound when it is run, and comes near it", () => {
    const random = new Random();
    let nearest = 0;
    for (let sample = 0; sample < 500; sample++) {
      const x = Array.from({ length: random.integer(1, 12) }, () => random.sign() * random.between(1, 2));
      const y = x.map((factor) => Math.sign(factor) * random.between(1, 2));
      const exact = x.reduce((sum, _, i) => apply("add", [sum, apply("mul", [big(x[i]), big(y[i])])]), big(0));
      const rp = Math.abs(toDouble(apply("log", [apply("div", [big(dot(x, y)), exact])], 200)));
      nearest = Math.max(nearest, rp / toDouble(inferred(x.length)));
    }
    expect(nearest).toBeLessThanOrEqual(1);
    expect(nearest).toBeGreaterThan(0.5);
  });
});
