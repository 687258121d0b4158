import { describe, expect, it } from "vitest";
import { analyse } from "../support/analyse";
import { pasterInto } from "./support";

function refutation(source: string) {
  const { message, witness } = analyse(source).diagnostics.find(({ code }) => code === "refuted")!;
  return { message, ...witness! };
}

describe("a refutation says", () => {
  it("what a number is stored as, where that is the point", () => {
    expect(
      refutation("// @pre x in [0, 1]\n// @ap return <= 0.5\nconst f = (x: number) => x < 0.3 ? 0 : 1;").message,
    ).toContain(
      "`f(0.3)` returns 1; the exact result is 0 (0.3 is stored as 0.299999999999999989). That is an error of 1.",
    );
  });

  it("nothing of storage where it makes no difference", () => {
    const { message } = refutation(
      "// @pre x in [1.1, 1.2]\n// @rp return <= u\nconst f = (x: number) => Math.fround(x);",
    );
    expect(message).toMatch(/the exact result is 1\.\d\. That is a relative error of [\d.]+e-8\./);
  });

  it("nothing of inputs that stand for the decimals that the call shows", () => {
    const { message, args, exactArgs } = refutation(
      "// @pre x in [1, 10]\n// @rp x <= u\n// @ap return <= 0.5\nconst f = (x: number) => Math.round(x * 100);",
    );
    expect(exactArgs).toEqual([String(args[0])]);
    expect(message).toMatch(/`f\(\d\.\d\d5\)` returns \d+; the exact result is \d+\. /);
  });

  it("what any other input stands for", () => {
    const { message, exactArgs } = refutation(
      "// @pre x in [1, 2]\n// @ap x <= 0.01\n// @ap return <= 0.01\nconst f = (x: number) => 2 * x;",
    );
    expect(message).toContain(` if \`x\` stands for ${exactArgs![0]}.`);
  });

  it("the digits that JavaScript does not print, where the error is in them", () => {
    expect(refutation("// @ap return <= 0\nconst f = () => 0.1;").message).toContain(
      "`f()` returns 0.1 (in full, 0.10000000000000000555); the exact result is 0.1.",
    );
  });

  it("the most glaring of the short examples", () => {
    const source = "// @pre x in [1e-9, 0.5]\n// @rp return <= 8u\nconst f = (x: number) => Math.exp(x) - 1;";
    expect(Number(refutation(source).error)).toBeGreaterThan(1e-8);
  });
});

describe("a call", () => {
  it("writes a long array as a run, and has all of it in `args`", () => {
    const source =
      "// @pre xs in [1, 2] && xs.length >= 3000\n// @rp return <= u\nconst f = (xs: number[]) => xs.reduce((a, b) => a + b);";
    const { call, args } = refutation(source);
    expect(call.length).toBeLessThan(50);
    expect(pasterInto("const f = (...args: unknown[]) => JSON.stringify(args);")(call)).toBe(JSON.stringify(args));
  });

  it("sets a private field through the constructor", () => {
    const source = `class Scale {
      #by: number;
      constructor(by: number) { this.#by = by; }
      // @rp return <= u
      twice(x: number) { return x * this.#by * this.#by; }
    }`;
    const { call, computed } = refutation(source);
    expect(String(pasterInto(source)(call))).toBe(computed);
  });

  it("is not given if it needs a private field that nothing can set", () => {
    const source = `class Scale {
      #by = 2;
      // @pre x in [1, 2]
      // @rp return <= u
      twice(x: number) { return x * this.#by * this.#by; }
    }`;
    expect(analyse(source).verdicts).toEqual(["unproved"]);
  });

  it("assigns to a setter", () => {
    const source = `class Cube {
      volume = 0;
      set side(x: number) {
        this.volume = x * x * x; // @rp u
      }
    }`;
    const { call, computed } = refutation(source);
    expect(pasterInto(source)(call.replace(/^(.*)(\.side = .*)$/, "const c = $1; c$2; String(c.volume)"))).toBe(
      computed,
    );
  });
});
