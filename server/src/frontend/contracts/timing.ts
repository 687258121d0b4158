// Whether an annotation speaks of the moment before its statement, or after it.
import { ts } from "ts-morph";
import { refuse } from "../../annotations/mistakes";
import { shapeOfVariable } from "../shapes/declared";
import { isAccess, isWritten, pathOf } from "../syntax/accesses";
import { contains, Kind, unwrap } from "../syntax/nodes";
import { type Site, variableNamed } from "./names";
import type { Placed } from "./placement";

const JUMPS = new Set([Kind.ReturnStatement, Kind.ThrowStatement, Kind.BreakStatement, Kind.ContinueStatement]);

/** `names` are the variables that it is about. */
export function holdsAfter(site: Site, { annotation, place }: Placed, names: string[]): boolean {
  const { node } = place;
  if (JUMPS.has(node.kind)) return false;
  if (place.kind === "statement" && place.after && annotation.tag !== "assume") return true;
  const isSet = names.some((name) => sets(site, node, name));
  if (annotation.tag === "assume") {
    return isSet || (place.kind === "statement" && place.after && !endsLineOfCode(site, node, annotation.span.start));
  }
  // A claim that followed the statement would say nothing of the runs that jump out of it.
  if (!contains(node, (inner) => jumpsOutOf(node, inner) && !(isSet && ts.isThrowStatement(inner)))) return true;
  if (isSet) refuse(annotation.span, "This statement can be left half-way. Put the claim on the assignment inside it.");
  return false;
}

function jumpsOutOf(statement: ts.Node, node: ts.Node): boolean {
  if (!ts.isBreakOrContinueStatement(node)) return JUMPS.has(node.kind);
  const target = ts.findAncestor(node, (outer) => {
    if (node.label) return ts.isLabeledStatement(outer) && outer.label.text === node.label.text;
    return ts.isIterationStatement(outer, false) || (ts.isSwitchStatement(outer) && ts.isBreakStatement(node));
  });
  return (
    !target ||
    target.end > statement.end ||
    (target.pos < statement.pos && !(ts.isLabeledStatement(target) && target.statement === statement))
  );
}

/** An `@assume` at the end of a one-line statement is there to help with that statement. */
function endsLineOfCode({ context }: Site, node: ts.Node, offset: number): boolean {
  return !/[\r\n]/.test(context.module.file.text.slice(node.end, offset));
}

function sets(site: Site, statement: ts.Node, name: string): boolean {
  const { module } = site.context;
  const variable = variableNamed(site, name);
  const isRoot = (node: ts.Node): boolean => {
    const { root } = pathOf(node);
    return name === "this"
      ? root.kind === Kind.ThisKeyword
      : variable !== undefined && module.scopes.variables.get(root) === variable;
  };
  if (variable?.declarations.some(({ pos, end }) => pos >= statement.pos && end <= statement.end)) return true;
  const isNumber = variable !== undefined && !variable.captured && shapeOfVariable(module, variable).kind === "number";
  return contains(statement, (node) => {
    if (ts.isIdentifier(node) || isAccess(node)) return isWritten(node) && isRoot(node);
    // A call whose result is dropped is made for what it does to its arguments.
    const call = ts.isExpressionStatement(node) ? unwrap(node.expression) : node;
    return call !== node && ts.isCallExpression(call) && !isNumber && [call.expression, ...call.arguments].some(isRoot);
  });
}
