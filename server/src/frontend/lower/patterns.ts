// Destructuring, in declarations and in assignments.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Statement } from "../../ir/statement";
import { call, evaluate, integer, intrinsic, iterated, literal, member, positional, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import { nameOf } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { assignTo } from "./assignments";
import { iterable, mayBeInherited, onlyIfArray } from "./calls";
import { lowerExpression, lowerKey } from "./expressions";

type Pattern = ts.BindingPattern | ts.AssignmentPattern;

/** One element of a pattern, in either syntax. */
interface Part {
  node: ts.Node;
  target: ts.Node;
  /** Absent in an array pattern. */
  key?: ts.PropertyName;
  position: number;
  fallback?: ts.Expression;
  rest: boolean;
}

export function isPattern(node: ts.Node): node is Pattern {
  return (
    ts.isObjectBindingPattern(node) ||
    ts.isArrayBindingPattern(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node)
  );
}

function partsOf(pattern: Pattern): Part[] {
  const nodes: readonly ts.Node[] = ts.isObjectLiteralExpression(pattern) ? pattern.properties : pattern.elements;
  return nodes.flatMap((node, position) => (ts.isOmittedExpression(node) ? [] : [partOf(node, position)]));
}

function partOf(node: ts.Node, position: number): Part {
  const part = { node, position, rest: false };
  if (ts.isBindingElement(node)) {
    const key = ts.isObjectBindingPattern(node.parent)
      ? (node.propertyName ?? (node.name as ts.Identifier))
      : undefined;
    return { ...part, target: node.name, key, fallback: node.initializer, rest: node.dotDotDotToken !== undefined };
  }
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return { ...part, target: node.expression, rest: true };
  if (ts.isShorthandPropertyAssignment(node)) {
    return { ...part, target: node.name, key: node.name, fallback: node.objectAssignmentInitializer };
  }
  const [key, value] = ts.isPropertyAssignment(node) ? [node.name, node.initializer] : [undefined, node];
  return isPlainAssignment(value)
    ? { ...part, key, target: value.left, fallback: value.right }
    : { ...part, key, target: value };
}

/** `key` is the part's own, already lowered. */
function valueOfPart(context: Context, part: Part, source: Expression, key: Expression | undefined): Expression {
  const span = context.span(part.node);
  const position = integer(span, part.position);
  if (part.rest) {
    const ofObject = ts.isObjectBindingPattern(part.node.parent) || ts.isSpreadAssignment(part.node);
    const except = partsOf(part.node.parent as Pattern).flatMap(({ key, rest }) => (rest ? [] : [nameOf(key)]));
    if (ofObject && !except.every((name) => name !== undefined))
      return unsupported(span, "the rest of an object", [source]);
    if (ofObject)
      return { kind: "object", span, properties: [{ kind: "spread", value: source, except: except as string[] }] };
    const copy: Expression = {
      kind: "array",
      span,
      elements: [{ value: intrinsic("listOf", iterable(context, source)), spread: true }],
    };
    return call(span, member(span, copy, literal(span, "slice")), [positional(position)]);
  }
  const found = key
    ? member(span, source, key)
    : iterated(span, intrinsic("listOf", iterable(context, source)), position);
  const value = mayBeInherited(context, nameOf(part.key))
    ? unsupported(span, "a member of a prototype that the program changes", [source, found])
    : found;
  return orDefault(context, part.node, value, part.fallback);
}

export function orDefault(context: Context, node: ts.Node, value: Expression, fallback?: ts.Node): Expression {
  if (!fallback) return value;
  return { kind: "default", span: context.span(node), value, fallback: lowerExpression(context, fallback) };
}

/** The assignments that take `source` apart. It must be safe to evaluate many times. */
export function destructure(context: Context, pattern: Pattern, source: Expression): Expression[] {
  const steps: Expression[] = [];
  const declaring = ts.isObjectBindingPattern(pattern) || ts.isArrayBindingPattern(pattern);
  for (const part of partsOf(pattern)) {
    const key = part.key && !part.rest ? context.spill(lowerKey(context, part.key), steps) : undefined;
    const value = (): Expression => valueOfPart(context, part, source, key);
    if (declaring) steps.push(...initialise(context, part.node as ts.BindingElement, value()));
    else steps.push(assignTo(context, context.span(part.node), part.target, value));
  }
  const isEmptyArray =
    steps.length === 0 && (ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern));
  return isEmptyArray ? [onlyIfArray(context, source)] : steps;
}

type Declarator = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

/** Adds to `out` the statements that give `value` to the name or pattern that `declarator` declares. */
export function lowerDeclarator(context: Context, declarator: Declarator, value: Expression, out: Statement[]): void {
  const given = declarator.parent.flags & ts.NodeFlags.Using ? unsupported(value.span, "`using`", [value]) : value;
  for (const step of initialise(context, declarator, given)) out.push(evaluate(step));
}

function initialise(context: Context, declarator: Declarator, value: Expression): Expression[] {
  const { name } = declarator;
  if (!ts.isIdentifier(name)) {
    const steps: Expression[] = [];
    const source = context.spill(value, steps);
    return [...steps, ...destructure(context, name, source)];
  }
  const variable = context.module.scopes.variables.get(declarator)!;
  if (variable.kind === "import") return [];
  const binding = context.mention(variable);
  const span = context.span(declarator);
  // The initialiser of a `var` assigns to whatever its name finds first.
  const redirected =
    variable.kind === "var" && ts.findAncestor(declarator, (node) => interceptsVar(node, variable.name));
  if (redirected)
    return [unsupported(span, "a `var` inside `with`, or with the name of a caught error", [value], [binding])];
  return [{ kind: "assign", span, binding, value, nameSpan: context.span(name) }];
}

function interceptsVar(node: ts.Node, name: string): boolean | "quit" {
  if (ts.isFunctionLike(node)) return "quit";
  return ts.isWithStatement(node) || (ts.isCatchClause(node) && node.variableDeclaration?.name.getText() === name);
}

/** The definition of one name in the pattern of a declaration. */
export function valueOfElement(context: Context, element: ts.BindingElement): Expression {
  const holder = element.parent.parent;
  const source = ts.isBindingElement(holder)
    ? valueOfElement(context, holder)
    : holder.initializer
      ? lowerExpression(context, holder.initializer)
      : unsupported(context.span(holder), "a pattern with no value");
  const part = partOf(element, (element.parent.elements as readonly ts.Node[]).indexOf(element));
  return valueOfPart(context, part, source, part.key && lowerKey(context, part.key));
}
