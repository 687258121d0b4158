import { describe, expect, test } from "vitest";
import { rulesInWords } from "../../server/src/report/rule-words";
import { unclaimedBounds } from "../../server/src/service/editor/claim-fixes";
import { analyse } from "../support/analyse";
import { annotated, messageOf } from "./follow";

/** The code that the failed claim points to, and its message. */
function blamed(source: string): [string, string] {
  const [{ related, message }] = analyse(source).diagnostics;
  return [source.slice(related[0].span.start, related[0].span.end), message];
}

describe("a counterexample's cause is what goes wrong in its own run", () => {
  test("a cancellation, and not an overflow that other inputs have", () => {
    const source = annotated(["@pre x in [1, 1e300]", "@rp 1e-9"], "x: number", "return Math.sqrt(x * x + 1) - x;");
    expect(blamed(source)).toEqual(["Math.sqrt(x * x + 1) - x", expect.stringMatching(/nearly cancel.*write `/)]);
  });

  test("an overflow, where that happens", () => {
    const source = annotated(["@pre a, b in [0, 1e308]", "@rp 2u"], "a: number, b: number", "return (a + b) / 2;");
    expect(blamed(source)).toEqual(["a + b", expect.stringMatching(/too large to store.*`a \/ 2 \+ b \/ 2`/)]);
  });

  test("a test for zero, and not the Math.atan2 after it", () => {
    const source = annotated(
      ["@pre Number.isInteger(c) && c in [1, 255]", "@ap return <= 0.01"],
      "c: number",
      "const x = 0.1 * c + 0.2 * c - 0.3 * c;\n  if (x === 0) return 0;\n  return Math.atan2(0.7 * c - 0.5 * c - 0.2 * c, x);",
    );
    const [code, message] = blamed(source);
    expect([code, message]).toEqual(["x === 0", expect.stringMatching(/equal on paper.*Allow a tolerance/)]);
  });

  test("a function that magnifies an error", () => {
    const source = annotated(["@pre x in [1e-9, 1]", "@rp 1e-12"], "x: number", "return Math.log(x / 3 + 1);");
    expect(blamed(source)[1]).toMatch(/`Math.log\(x \/ 3 \+ 1\)` magnifies.*write `Math.log1p\(x \/ 3\)`/);
  });

  test("an underflow, where exact arithmetic has no zero to divide by", () => {
    const body =
      "const ws = xs.map((x) => Math.exp(-x)); const all = ws.reduce((s, w) => s + w, 0); return ws.map((w) => w / all);";
    const source = annotated(["@pre xs in [0, 3000] && 1 <= xs.length <= 9", "@ap 1e-9"], "xs: number[]", body);
    expect(blamed(source)[1]).toMatch(/too small to store in full.*logarithms/);
  });

  test("a tie in toFixed", () => {
    const source = annotated(
      ["@decimal x 3", "@pre x in [0, 9]", "@ap 0.001"],
      "x: number",
      "return +x.toFixed(2) + 1;",
    );
    expect(blamed(source)).toEqual(["x.toFixed(2)", expect.stringMatching(/across a step/)]);
  });

  test("an empty array", () => {
    const body = "let most = -Infinity; for (const x of xs) if (x > most) most = x; return most;";
    const source = annotated(["@pre xs in [0, 1]", "@ap return <= 0"], "xs: number[]", body);
    expect(messageOf(source, "refuted")).toMatch(/`xs` is an empty array.*Test for an empty array first/);
  });
});

test("a lost sign is no reason for a missing absolute bound", () => {
  const body = "let total = 0; for (const x of m.values()) total += x; return total;";
  const message = messageOf(annotated(["@ap return <= 1e-6"], "m: Map<string, number>", body), "unproved", "refuted");
  expect(message).not.toContain("relative");
});

test("a divisor that cancels to zero is not to be tested for zero", () => {
  const source = annotated(["@pre x in [1, 1e20]"], "x: number", "const next = x + 1;\n  return 1 / (next - x);");
  const message = messageOf(source, "nonzero");
  expect(message).toMatch(/`next - x` nearly cancel.*Rewrite the formula/);
  expect(message).not.toMatch(/test for zero|@pre/i);
});

test("a rewrite names the constant that it leaves unused", () => {
  const body = "const grown = Math.exp(x);\n  return grown - 1;";
  const message = messageOf(annotated(["@pre x in [1e-20, 1]", "@rp 1e-12"], "x: number", body), "refuted");
  expect(message).toContain("write `Math.expm1(x)` for `grown - 1`, and remove the unused `grown`");
});

describe("a loop that stops on a rounded test", () => {
  const bisection = (most: string) =>
    annotated(
      [`@pre d in [1, ${most}]`, "@ap return <= 1e-12"],
      "d: number",
      "let lo = 0, hi = d;\n  while (hi - lo > 1e-9) { const t = (lo + hi) / 2; if (t + 0.001 * t * t < d) lo = t; else hi = t; }\n  return hi;",
    );

  test("is called endless where it stalls, and has no witness that would hang a tool", () => {
    const endless = analyse(bisection("1e15")).diagnostics.filter(({ message }) => message.includes("never ends"));
    expect(endless).toMatchObject([{ code: "unstable", message: expect.stringContaining("Count the passes") }]);
    expect(endless[0].witness?.computed).not.toBe("none");
  });

  test("and only there", () => {
    expect(messageOf(bisection("100"), "unstable")).not.toContain("never end");
  });
});

describe("an error that comes from an unknown key", () => {
  const TABLE = "declare function region(): string;\nconst RATES: Record<string, number> = { a: 0.1, b: 0.2 };\n";
  const tax = (...claims: string[]) =>
    TABLE +
    annotated(["@pre cents in [0, 1e6]", ...claims], "cents: number", "return Math.round(cents * RATES[region()]);");

  test("is not blamed on the Math.round after it", () => {
    const source = tax();
    const { workspace, marked } = analyse(source);
    const { shares } = workspace.explain("/main.ts", source.indexOf("round"), { depth: "full" })!.value;
    expect(shares!.map(({ span }) => source.slice(span.start, span.end))).toEqual(["region()"]);
    expect(marked).toEqual(["region()"]);
  });

  test("is said to be that, and is not offered as a claim", () => {
    expect(unclaimedBounds(analyse(tax()).fn())).toEqual([]);
    expect(messageOf(tax("@ap return <= 1"), "unproved")).toMatch(/huge, because .* not model\. .*`region`/);
  });
});

describe("things are called by their names", () => {
  test.each([
    ["sign", "a: number, b: number, c: boolean", "return a * b - (c ? a / 3 : b / 3);", "and `c ? a / 3 : b / 3` may"],
    ["unsupported", "make: any[]", "return 2 * make[make.length >> 1]();", "a call of `make[make.length >> 1]`"],
    ["nonzero", "a: number, b: number", "return a / (b | 0);", "The divisor `b | 0`"],
    ["nonzero", "xs: number[]", "return 1 / xs.length;", "`xs` may be empty"],
    ["unsupported", "xs: number[]", "return Math.min(...xs);", "`xs` may be empty, and then this is `Infinity`"],
  ])("%s: %s, %s", (code, parameters, body, expected) => {
    expect(messageOf(annotated([], parameters, body), code)).toContain(expected);
  });

  test("a callee's variable comes with the callee, and with what the caller passed", () => {
    const callee = "function logSize(a: number) { const _a = Math.abs(a); return Math.log(_a); }\n";
    const [{ message }] = analyse(
      callee + annotated(["@pre y > 0"], "x: number, y: number", "return logSize(x) + y;"),
    ).diagnostics;
    expect(message).toContain("In `logSize`, which this uses: `_a` (here `Math.abs(x)`) may be zero");
  });

  test("a rule comes with words", () => {
    expect(rulesInWords("AP IV, rounding")).toBe("AP IV (an exact factor scales the error), rounding");
    expect(rulesInWords("steps")).toMatch(/off by a step/);
  });
});
