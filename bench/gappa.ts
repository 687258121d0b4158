// Runs Gappa on a kernel, with no hints.
import { spawnSync } from "node:child_process";
import ts from "typescript";
import type { Kernel } from "./kernels/kernel";
import { median, runTimed } from "./measure";

export interface GappaBounds {
  /** Infinite where it found none. */
  readonly absolute: number;
  readonly relative: number;
  /** CPU time of the whole process, asked for the absolute error alone. */
  readonly milliseconds: number;
}

export function hasGappa(): boolean {
  return spawnSync("gappa", ["--version"]).error === undefined;
}

/** The kernel's result in Gappa's language, computed as `c_` and exact as `e_`; nothing if Gappa lacks a function. */
function definitions({ args, body }: Kernel): string | undefined {
  const inputs = new Set(args.map(({ name }) => name));
  let supported = true;
  const write = (node: ts.Node, run: "c" | "e"): string => {
    const rounded = (text: string): string => (run === "c" ? `rnd(${text})` : `(${text})`);
    if (ts.isParenthesizedExpression(node)) return write(node.expression, run);
    if (ts.isNumericLiteral(node)) return /^\d{1,15}$/.test(node.getText()) ? node.getText() : rounded(node.getText());
    if (ts.isIdentifier(node)) return `${inputs.has(node.text) ? "i" : run}_${node.text}`;
    if (ts.isPrefixUnaryExpression(node)) return `(-${write(node.operand, run)})`;
    if (ts.isBinaryExpression(node)) {
      return rounded(`${write(node.left, run)} ${node.operatorToken.getText()} ${write(node.right, run)}`);
    }
    if (ts.isCallExpression(node) && node.expression.getText() === "Math.sqrt") {
      return rounded(`sqrt(${write(node.arguments[0], run)})`);
    }
    supported = false;
    return "";
  };
  const lines = ts.createSourceFile("kernel.ts", body, ts.ScriptTarget.Latest, true).statements.flatMap((statement) => {
    const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : undefined;
    const value = declaration?.initializer ?? (statement as ts.ReturnStatement).expression!;
    return (["c", "e"] as const).map((run) => `${run}_${declaration?.name.getText() ?? ""} = ${write(value, run)};`);
  });
  const doubles = args.map(({ name }) => `i_${name} = rnd(any_${name});`);
  return supported ? ["@rnd = float<ieee_64, ne>;", ...doubles, ...lines].join("\n") : undefined;
}

function ask(script: string): { bound: number; milliseconds: number } {
  const { output, milliseconds } = runTimed(["gappa"], script);
  // Gappa writes each end as 5b-53 {5.55e-16, 2^(-50.7)}.
  const found = /Results:\s.* in \[(.*)\]/.exec(output)?.[1].replace(/\{.*?\}/g, "");
  const ends = found?.split(",").map((end) => {
    const [significand, exponent = "0"] = end.trim().split("b");
    return Math.abs(Number(significand) * 2 ** Number(exponent));
  });
  return { bound: ends ? Math.max(...ends) : Infinity, milliseconds };
}

/** The time is the median of so many runs. */
export function runGappa(kernel: Kernel, runs: number): GappaBounds | undefined {
  const defined = definitions(kernel);
  if (!defined) return undefined;
  const box = kernel.args.map(({ name, lo, hi }) => `i_${name} in [${lo}, ${hi}]`).join(" /\\ ");
  const script = (error: string): string => `${defined}\n{ ${box} -> ${error} in ? }\n`;
  const absolute = Array.from({ length: runs }, () => ask(script("c_ - e_")));
  return {
    absolute: absolute[0].bound,
    relative: ask(script("c_ -/ e_")).bound,
    milliseconds: median(absolute.map(({ milliseconds }) => milliseconds)),
  };
}
