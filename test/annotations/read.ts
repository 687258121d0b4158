import { annotationsIn } from "../../server/src/annotations/comment";
import type { Annotation, Term } from "../../server/src/annotations/syntax";

export function read(comment: string): Annotation[] {
  return annotationsIn(comment, { file: "/main.ts", start: 0, end: comment.length });
}

const SYMBOLS = { add: "+", subtract: "-", multiply: "*", divide: "/", remainder: "%", pow: "**", negate: "-" };

/** With every operation in parentheses. */
export function show(term: Term): string {
  switch (term.kind) {
    case "number":
      return term.decimal;
    case "roundoff":
      return "u";
    case "name":
      return term.name;
    case "field":
      return `${show(term.object)}.${term.name}`;
    case "element":
      return `${show(term.object)}[${show(term.index)}]`;
    case "call":
      return `${show(term.callee)}(${term.arguments.map(show).join(", ")})`;
    case "operation":
      return `(${term.operator === "negate" ? "-" : ""}${term.operands.map(show).join(` ${SYMBOLS[term.operator]} `)})`;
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
