// Tests that rounding can change: their thresholds lie inside the ranges, and many of their branches meet there.
import type { Signature } from "./inputs";
import { inner, recent, type Scope } from "./scope";

const RANGES = ["[0, 1]", "[-1, 1]", "[0.1, 2]", "[0.01, 1]", "[-0.5, 3]"];
const ERRORS = ["rp @ <= u", "rp @ <= 0.01", "rp @ <= 0.3", "ap @ <= 1e-9", "ap @ <= 0.01", "ap @ <= 0.2"];
const THRESHOLDS = "0 0 0.1 0.25 0.3 0.5 0.7 1".split(" ");

/** `A`, `B` and `C` stand for operands, `K` and `L` for thresholds, `R` for a choice and `~` for a comparator. */
const OPERANDS = [
  ..."A * 0.7,A * 1.1,A / 3,A + 0.1,A - K,A * B,A - B,A + B,A * A,1 - A,-A,3 * A".split(","),
  ..."Math.abs(A),Math.sin(A),Math.exp(A) - 1,Math.fround(A),Math.sqrt(Math.abs(A)),Math.max(A, K)".split(/,(?! )/),
];
const CHOICES = [
  ...["A ~ K ? B : C", "A ~ K ? K : L", "A ~ B ? A : B", "A ~ K ? A : K", "A ~ K ? K : A", "A ~ K ? A - K : 0"],
  ...["A ~ K ? A * B : K * B", "A ~ K ? A * A : K * (2 * A - K)", "A ~ B ? A - B : B - A", "A ~ 0 ? -A : A"],
  ...["A ~ K ? K : A ~ L ? L : A", "A ~ K && B ~ L ? A : K", "A ~ K || B ~ A ? A : B", "A ~ B ? (C ~ K ? A : B) : B"],
  ...["Math.abs(A) ~ K ? A : Math.sin(A)", "Math.abs(A - B) ~ K ? A : B", "Math.abs(A) ~ K ? 0 : Math.abs(A) - K"],
  ...["A > K ? Math.sqrt(A - K) : 0", "A > 0.1 ? B / A : 10 * B", "A > B ? Math.log1p(A - B) : A - B", "A || B"],
  ...["A ~ K ? Math.floor(A) : 0", "A ~ K ? Math.min(A, B) : Math.min(K, B)", "A ~ K ? A / 12.92 : (A + 0.055) ** 2"],
  ...["[B, C][A ~ K ? 0 : 1]", "(A ~ K ? { x: A } : { x: K }).x", "(A ~ K ? undefined : A) ?? K", "+(A ~ K) * (A - K)"],
  ...[
    "Math.floor(A * 3) ~ 1 ? A : B",
    "A - Math.floor(A)",
    "Math.abs(A - Math.round(A))",
    "Math.sign(A - K) * (A - K)",
  ],
];
const STATEMENTS = [
  ...["if (A ~ K) return R;", "if (A ~ K) return K;", "if (A ~ B) return A;", "if (A ~ K) throw new RangeError();"],
  ...["if (S ~ K) S = K;", "if (S ~ A) S = A;", "if (S ~ K) S -= K; else S = 0;", "if (A ~ K) S = R; else S *= B;"],
  ...["if (A ~ K) { if (B ~ L) return A; S = K; }", "{ const t = A ~ K; if (t) S += A - K; if (!t) S *= B; }"],
  ...["for (let i = 0; i < 3; i++) if (S ~ K) S = S * 0.7 + 0.3 * K;", "S = R;", "S = R;", "S += R;"],
  ...["for (let i = 0; i < 2000; i++) S = S > K ? K + (S - K) * 0.5 : S * 0.5 + A * 0.1;"],
  ...["for (let i = 0; i < 5 && S < 2; i++) S += 0.3;", "while (S > 0.5 && S < 20) S -= 0.3;"],
];

function write(scope: Scope, template: string, depth: number): string {
  const { random } = scope;
  const chosen: Record<string, string> = { S: "s" };
  const operand = () =>
    depth > 0 && random.chance(0.6)
      ? `(${write(scope, random.pick(random.chance(0.15) ? CHOICES : OPERANDS), depth - 1)})`
      : recent(scope, scope.numbers);
  const part = (letter: string) =>
    letter === "R"
      ? `(${write(scope, random.pick(CHOICES), depth)})`
      : "KL".includes(letter)
        ? random.pick(THRESHOLDS)
        : operand();
  return template
    .replace(/ ~ /g, () => ` ${random.pick(["<", "<=", ">", ">=", "<", ">", "<", ">", "===", "!=="])} `)
    .replace(/(?<![\w.])[ABCKLRS](?![\w.])/g, (letter) => (chosen[letter] ??= part(letter)));
}

export function branching(outer: Scope): Signature & { body: string } {
  const { random } = outer;
  const names = ["a", "b"].slice(0, random.integer(1, 2));
  const annotations = names.flatMap((name) => [
    `@pre ${name} in ${random.pick(RANGES)}`,
    ...(random.chance(0.6) ? [`@${random.pick(ERRORS).replace("@", name)}`] : []),
  ]);
  const start = `let s = ${write(inner(outer, { numbers: names }), "A", 1)};`;
  const scope = inner(outer, { numbers: [...names, "s"] });
  const steps = Array.from({ length: random.pick([0, 0, 1, 1, 2, 3]) }, () => write(scope, random.pick(STATEMENTS), 1));
  const result = write(scope, steps.length > 0 && random.chance(0.6) ? "S" : "R", 2);
  const body = [start, ...steps, `return ${result};`].join("\n");
  return { parameters: names.map((name) => `${name}: number`), annotations, body };
}
