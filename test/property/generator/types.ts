// Inputs whose types take a checker to read. Each has a plain twin, which is all that the oracle reads.
import { constrain, type Signature } from "./inputs";
import type { Scope } from "./scope";
import { withStem } from "./templates";

interface Typed {
  /** Declares `$Type`. */
  declared: string;
  /** The same values; or with `isPart`, some of them. */
  plain: string;
  isPart?: boolean;
  /** A number that is read from the input `$w`. */
  read: string;
  /** Its type settles its numbers. */
  isFixed?: boolean;
}

const POINT = "{ x: number; y: number }";
const point = (declared: string): Typed => ({ declared, plain: POINT, read: "($w.x * 0.1 + $w.y)" });
const partial = (declared: string): Typed => ({ declared, plain: "{ x?: number; y?: number }", read: "($w.x ?? 0.1)" });
const sum = (iterated: string) => `[...${iterated}].reduce((s, e) => s + e, 0)`;

const TYPES: Typed[] = [
  point('type $Type = { [V in "x" | "y"]: number };'),
  point("const $make = () => ({ x: 0, y: 1 });\ntype $Type = ReturnType<typeof $make>;"),
  point("interface $Base<V> { x: V }\ninterface $Type extends $Base<number> { y: number }"),
  point(`type $Type = Omit<${POINT} & { z: string }, "z">;`),
  point(
    "declare function $schema<S>(fields: S): { output: { [V in keyof S]: S[V] extends 'n' ? number : string } };\ntype $Type = ReturnType<typeof $schema<{ x: 'n'; y: 'n' }>>['output'];",
  ),
  partial(`type $Type = Partial<${POINT}>;`),
  partial('type $Type = { [V in "x" | "y"]?: number };'),
  {
    declared: "type $Item<V> = V extends (infer I)[] ? I : never;\ntype $Type = $Item<(number | null)[]>;",
    plain: "number | null",
    read: "($w ?? 0.1)",
  },
  { declared: "type $Type = number & { readonly unit?: 'm' };", plain: "number", read: "$w" },
  {
    declared: "type $Type = Parameters<(x: number, y?: number) => void>;",
    plain: "[number] | [number, number]",
    isPart: true,
    read: "($w[0] * $w.length + ($w[1] ?? 0.3))",
  },
  {
    declared: "type $Type = readonly [number, ...number[]];",
    plain: "[number] | [number, number, number]",
    isPart: true,
    read: sum("$w"),
  },
  {
    declared: "const $RATES = { low: 0.1, mid: 1, high: 2.7 };\ntype $Type = keyof typeof $RATES;",
    plain: '"low" | "mid" | "high"',
    read: "$RATES[$w]",
    isFixed: true,
  },
  {
    declared: "const $STEPS = [0.1, 2, 10] as const;\ntype $Type = (typeof $STEPS)[number];",
    plain: "0.1 | 2 | 10",
    read: "$w",
    isFixed: true,
  },
  // TypeScript lets any number into an enum.
  { declared: "enum $Type { Low = 1, High = 3 }", plain: "number", read: "$w" },
  { declared: "type $Type = string;", plain: '"" | "a" | "abcdefg"', isPart: true, read: "$w.length", isFixed: true },
  { declared: "type $Type = Date;", plain: "Date", isPart: true, read: "($w.getTime() / 1e12)", isFixed: true },
  {
    declared:
      'type $Case<V, F> = { kind: V } & F;\ntype $Type = $Case<"disc", { r: number }> | $Case<"box", { r: number; h: number }>;',
    plain: '{ kind: "disc"; r: number } | { kind: "box"; r: number; h: number }',
    read: '($w.kind === "disc" ? Math.PI * $w.r : $w.r * $w.h)',
  },
  {
    declared: "type $Type = number | number[];",
    plain: "number | number[]",
    read: `(typeof $w === "number" ? $w : ${sum("$w")})`,
  },
  {
    declared: "type $Type = Float32Array | number[];",
    plain: "Float32Array | number[]",
    isPart: true,
    read: "($w.length ? (($w[0] *= 0.1), $w[0]) : 1)",
  },
  {
    declared: "type $Type = Record<string, number>;",
    plain: `{} | { y: number } | ${POINT}`,
    isPart: true,
    read: `(${sum("Object.values($w)")} + ($w.x ?? 0.1))`,
  },
  {
    declared: "type $Type = ReadonlyMap<string, number>;",
    plain: "Map<string, number>",
    isPart: true,
    read: `(${sum("$w.values()")} + ($w.get("k1") ?? 0.1))`,
  },
  { declared: "type $Type = Set<number>;", plain: "Set<number>", isPart: true, read: `(${sum("$w")} * $w.size)` },
];

/** Adds one such input to the signature, and to `scope`. */
export function addTypedInput(scope: Scope, { parameters, annotations }: Signature): void {
  const { declared, plain, isPart, read, isFixed } = scope.random.pick(TYPES);
  const stem = scope.fresh("in");
  const named = (code: string) => withStem(stem, code);
  scope.declare(named(`${declared}\ntype $Type${isPart ? "Part" : "Plain"} = ${plain};`));
  parameters.push(named("$w: $Type"));
  if (!isFixed)
    annotations.push(...constrain(named("$w"), scope.mood, scope.random, plain.startsWith("Set") ? 0 : 0.3));
  scope.numbers.push(named(read), named(read));
}
