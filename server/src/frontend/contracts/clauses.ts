// One annotation, as the IR's requirements or error bounds.
import { ts } from "ts-morph";
import { readPath } from "../../annotations/expressions";
import { Malformed } from "../../annotations/mistakes";
import { type Accuracy, type Annotation, type Condition, operandsOf, type SpecExpr } from "../../annotations/syntax";
import { Tokens } from "../../annotations/tokens";
import type { BackwardClaim, ErrorAnnotation, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import { integer } from "../emit/build";
import type { SourceModule } from "../modules/source-module";
import { namesDeclaredBy } from "../syntax/nodes";
import { freeIndices, lowerNumeric } from "./expressions";
import type { Site } from "./names";

export function lowerConditions(site: Site, { span }: Annotation, conditions: Condition[]): Requirement[] {
  return conditions.flatMap((condition): Requirement[] => {
    const indices = freeIndices(site, operandsOf(condition));
    const [left, right] = operandsOf(condition).map((operand) =>
      lowerNumeric({ ...site, role: "condition", indices }, operand),
    );
    const common = { span, text: condition.text, indices: [...indices.values()] };
    if (condition.kind === "compare")
      return [{ ...common, kind: "compare", comparator: condition.relation, left, right }];
    return condition.kind === "integer" ? [{ ...common, kind: "integer", operand: left }] : [];
  });
}

export function lowerError(site: Site, { span }: Annotation, content: Accuracy, target: SpecExpr): ErrorAnnotation {
  const { module } = site.context;
  const common = {
    span,
    measure: content.measure,
    target: lowerTarget(site, target),
    targetText: target.kind === "name" ? target.name : module.text(target.span),
  };
  if (content.measure === "decimal") {
    const places = content.places && Number(content.places.decimal);
    const bound = integer(content.places?.span ?? { ...span, start: span.end }, places ?? 0);
    return { ...common, places, bound, boundText: `${places ?? ""}` };
  }
  const { measure, bound } = content;
  return {
    ...common,
    bound: lowerNumeric({ ...site, role: "bound", indices: new Map(), hasSizes: measure === "ap" }, bound),
    boundText: module.text(bound.span),
  };
}

export function lowerBackward(site: Site, { span }: Annotation, targets: SpecExpr[], bound: SpecExpr): BackwardClaim {
  const { module } = site.context;
  return {
    span,
    measure: "backward",
    inputs: targets.map((target) => lowerTarget(site, target)),
    targetText: targets.map((target) => module.text(target.span)).join(", "),
    bound: lowerNumeric({ ...site, role: "bound", indices: new Map() }, bound),
    boundText: module.text(bound.span),
  };
}

function lowerTarget(site: Site, target: SpecExpr): Expression {
  return lowerNumeric({ ...site, role: "target", indices: freeIndices(site, [target]) }, target);
}

export function impliedResult({ span }: Annotation): SpecExpr[] {
  return [{ kind: "name", name: "return", span }];
}

export function impliedNames(module: SourceModule, name: ts.BindingName): SpecExpr[] {
  return namesDeclaredBy(name).map((node) => ({ kind: "name", name: node.text, span: module.span(node) }));
}

/** What an assignment writes, if an annotation could name it too. */
export function impliedPaths(module: SourceModule, node: ts.Node): SpecExpr[] {
  if (ts.isArrayLiteralExpression(node)) {
    const paths = node.elements.map((element) => impliedPaths(module, element));
    return paths.every((path) => path.length > 0) ? paths.flat() : [];
  }
  const span = module.span(node);
  const tokens = new Tokens(module.file.text, span, span.start);
  try {
    const path = readPath(tokens);
    return tokens.peek().kind === "end" && !/\+\+|--/.test(module.text(span)) ? [path] : [];
  } catch (error) {
    if (error instanceof Malformed) return [];
    throw error;
  }
}
