// Each construct that may call a method by itself, with each way to hand it an object. Node says whether it did.
import { describe, expect, it } from "vitest";
import { analyse } from "../support/analyse";

/** `#` is the operand. `xs` has two numbers, `c` is true, and `outside` is a function that the analysis cannot see. */
const CONSTRUCTS = [
  ...["+#", "-#", "~#", "# + 1", "1 - #", "# | 0", "# ** 2", '"a" + #', "`${x / 7}${#}`", "1n + #", "let v = #; v++"],
  ...["# < 1", "String(x / 7) < #", "# >= #", "# == 1", '"a" != #', "# == true", "# == outside()", "# == undefined"],
  ...["# in {}", "# in xs", "({})[#]", "xs[#]", '"abc"[#]', "x[#]", "outside[#]", "({})[#] = 1", "({ [#]: 1 })"],
  ...["const { [#]: v } = {}", "delete xs[#]", "[1].length = #", "Object.fromEntries([[#, 1]])"],
  ...["const t = {}; outside(t); t[#]", "Object.hasOwn({}, #)", "({}).hasOwnProperty(#)"],
  ...["({}).hasOwnProperty(...xs.map(() => #))", "Object.prototype.toString.call(#)"],
  ...["Number(#)", "String(#)", "BigInt(#)", "Symbol(#)", "parseFloat(#)", 'parseInt("1", #)', "isNaN(#)"],
  ...["isFinite(#)", "new Error(#)", "new Date(#)", "new Date(2000, #)", "JSON.parse(#)", "JSON.stringify(#)"],
  ...["JSON.stringify({ a: # })", "JSON.stringify(...xs.map(() => #))", "parseFloat(...xs.map(() => #))"],
  ...["Math.abs(#)", "Math.max(1, #)", "Math.hypot(...xs.map(() => #))", "Math.hypot(#, ...xs)"],
  ...["Math.max(...xs.map(() => #))", "Math.min(#, ...xs.filter((v) => v / 3 > x))"],
  ...["x.toFixed(#)", "x.toPrecision(#)", "(1).toString(#)", '"abc".slice(#)', '"abc".replace("a", #)'],
  ...["[1, 2].join(#)", "[#].join()", "[#].toString()", "[1, 2].join(...xs.map(() => #))", "[#, 1].sort()"],
  ...["[x / 7, #].sort()", "[1, 2].sort(() => #)", "[1, 2].sort(...xs.map(() => () => #))", "[#, 1].toSorted()"],
  ...["[1].includes(1, #)", "[1].indexOf(1, #)", "[1].slice(#)", "[1].slice(0, #)", "[1].at(#)", "[1].fill(0, #)"],
  ...["[[1]].flat(#)", "[[1]].flat(...xs.map(() => #))", "Array.from({ length: # })", "Array.from(#)", "[...#]"],
  ...["new Set(#)", "Array.prototype.join.call({ length: 2 }, ...xs.map(() => #))"],
  ...["new Float64Array(1)[0] = #", "new Float64Array(1)[5] = #", "new BigInt64Array(1)[0] = #"],
  ...["new Float64Array([#])", "Float32Array.of(#)", "new Int32Array(1).fill(#)", "new Float64Array(1).fill(#, 1)"],
  ...["new Float64Array(1).set([#])", "new Float64Array(1).set([1], #)", "new Float64Array(1).map(() => #)"],
];

const METHODS = "valueOf() { return hit(); }, toString() { return hit(); }, toJSON() { return hit(); }";

/** Each makes `o`, whose methods call `hit`. */
const OPERANDS = {
  "an object": `const o = { ${METHODS} };`,
  "an instance": `class K { ${METHODS.replaceAll("},", "}")} } const o = new K();`,
  "symbol methods": `class K { [Symbol.toPrimitive]() { return hit(); } *[Symbol.iterator]() { hit(); }
    get [Symbol.toStringTag]() { return hit(); } } const o = new K();`,
  "a function": "const o = () => 0; o.valueOf = o.toString = o.toJSON = hit;",
  "the later of two objects": `const o = !c ? { k: 1 } : { ${METHODS} };`,
  "an unstable choice": `const o = x / 3 > 0.6 ? "a" : { ${METHODS} };`,
  "a filled array": `const o = new Array(1).fill({ ${METHODS} });`,
  "a part of an input": `p.rows[0] = { ${METHODS} }; const o = p.rows;`,
  "an input's part's part": `p.grid[0][0] = { ${METHODS} }; const o = p.grid;`,
};

function bodyOf(operand: string, construct: string): string {
  const use = construct.replaceAll("#", "o");
  return `let y = x; const hit = () => { y = x / 3; return 1; }; ${operand} { ${use}; } return y;`;
}

/** Whether Node returns a number that was rounded. A run that throws has no result to be wrong about. */
function rounds(body: string): boolean {
  const run = new Function("x", "c", "xs", "p", "outside", body) as (...values: unknown[]) => number;
  try {
    return run(1, true, [1, 2], { rows: [0], grid: [[0]] }, () => 1) !== 1;
  } catch {
    return false;
  }
}

function areProvedExact(bodies: string[]): boolean[] {
  const parameters = "x: number, c: boolean, xs: number[], p: { rows: any[]; grid: any[][] }";
  const functions = bodies.map(
    (body, at) => `// @pre x in [1, 2]\n// @ap return <= 0\nexport function f${at}(${parameters}) { ${body} }`,
  );
  const { verdicts } = analyse(["declare function outside(v?: any): any;", ...functions].join("\n"), {
    depth: "quick",
  });
  expect(verdicts).toHaveLength(bodies.length);
  return verdicts.map((verdict) => verdict === "proved");
}

describe("a method that JavaScript calls by itself", () => {
  it.each(Object.entries(OPERANDS))("is not overlooked in %s", (_, operand) => {
    const calling = CONSTRUCTS.filter((construct) => rounds(bodyOf(operand, construct)));
    expect(calling.length).toBeGreaterThan(CONSTRUCTS.length / 2);
    const proved = areProvedExact(calling.map((construct) => bodyOf(operand, construct)));
    expect(calling.filter((_, at) => proved[at])).toEqual([]);
  });

  it("is not feared where nothing is converted", () => {
    const constructs = [
      ...["# === 1", "# == null", "# == {}", "!#", "typeof #", "Boolean(#)", "Number.isNaN(#)", "[1].includes(#)"],
      ...["[1].fill(#)", "[1].concat(#)", "new Map().set(#, 1)", "new Set([#])", "({ ...# })", "Math.abs(1, #)"],
      "const v = c ? 1 : #; if (c) Math.abs(v)",
    ];
    const bodies = constructs.map((construct) => bodyOf(OPERANDS["an object"], construct));
    expect(bodies.filter(rounds)).toEqual([]);
    const proved = areProvedExact(bodies);
    expect(constructs.filter((_, at) => !proved[at])).toEqual([]);
  });
});
