import { annotationsIn } from "../../server/src/annotations/comment";
import type { Annotation, SpecExpr } from "../../server/src/annotations/syntax";

export function read(comment: string): Annotation[] {
  return annotationsIn(comment, { file: "/main.ts", start: 0, end: comment.length });
}

const SYMBOLS = { add: "+", subtract: "-", multiply: "*", divide: "/", remainder: "%", pow: "**", negate: "-" };

/** With every operation in parentheses. */
export function show(expr: SpecExpr): string {
  switch (expr.kind) {
    case "number":
      return expr.decimal;
    case "roundoff":
      return "u";
    case "name":
      return expr.name;
    case "field":
      return `${show(expr.object)}.${expr.name}`;
    case "element":
      return `${show(expr.object)}[${show(expr.index)}]`;
    case "call":
      return `${show(expr.callee)}(${expr.arguments.map(show).join(", ")})`;
    case "operation":
      return `(${expr.operator === "negate" ? "-" : ""}${expr.operands.map(show).join(` ${SYMBOLS[expr.operator]} `)})`;
  }
}

export function meaning({ content }: Annotation): string {
  switch (content.kind) {
    case "error":
      return `${content.measure} [${content.targets.map(show).join(", ")}] ${show(content.bound)}`;
    case "conditions":
      return content.conditions
        .map((c) =>
          c.kind === "compare" ? `${show(c.left)} ${c.relation} ${show(c.right)}` : `${c.kind} ${show(c.operand)}`,
        )
        .join("; ");
    case "model":
      return `${content.model.format} ${content.model.rounding}`;
    case "ignore":
      return `ignore ${content.codes.map(({ code }) => code).join(", ")}`;
    case "malformed":
      return `malformed: ${content.mistake.message}`;
  }
}
