// The arithmetic of annotations, as IR.
import { Malformed, nearMiss, quoted, refuse, unknownWord } from "../../annotations/mistakes";
import { childrenOf, type Name, namesIn, rootOf, type SpecExpr } from "../../annotations/syntax";
import { hasSizes } from "../../ir/annotation-parts";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { MATH_CONSTANTS, NUMBER_CONSTANTS } from "../../numeric/exact";
import { argumentCount } from "../../rules/operation";
import { mathFunction } from "../../rules/operations/table";
import { arithmetic, call, integer, literal, member, positional, read } from "../emit/build";
import { privateKey } from "../modules/hierarchy";
import { NOTHING, NUMBER } from "../shapes/algebra";
import { lowerRoot, namesInSight, type Path, shapeOfPart, type Site, variableNamed } from "./names";

/** `u` is always the roundoff in a `bound`, and only a `condition` may call every `Math` function. */
type Role = "bound" | "condition" | "target";

/** A site, with what one expression there is for and the free indices that it may name. */
interface Reading extends Site {
  role: Role;
  indices: ReadonlyMap<string, Binding>;
  /** The bound is on an absolute error, so it may be in the size of the terms. */
  hasSizes?: boolean;
}

const CONSTANTS: Record<string, string[]> = {
  Math: [...MATH_CONSTANTS.keys()],
  Number: [...NUMBER_CONSTANTS, "POSITIVE_INFINITY", "NEGATIVE_INFINITY"],
};
/** The calls that any bound may have, to say how many passes a loop makes up to a limit that may not be whole. */
const COUNTING = /^Math\.(ceil|max)$/;
const BOUND_GRAMMAR =
  "A bound is made of numbers, `u`, `Number.EPSILON`, `+ - * / **`, parentheses, array lengths and integers such as a parameter or a loop counter, with `Math.ceil(…)` and `Math.max(…)` to count passes. That of an `@ap` may have `Math.abs(…)`, `sum(…)` and `max(…)` too.";

/** The names in square brackets that stand for every index. */
export function freeIndices(site: Site, exprs: SpecExpr[]): Map<string, Binding> {
  const inBrackets = (expr: SpecExpr): Name[] => [
    ...(expr.kind === "element" ? bareNames(expr.index) : []),
    ...childrenOf(expr).flatMap(inBrackets),
  ];
  const indices = new Map<string, Binding>();
  for (const { name, span } of exprs.flatMap(inBrackets)) {
    if (indices.has(name) || site.roots?.has(name) || name === "this" || name === "return") continue;
    const variable = variableNamed(site, name);
    // A loop counter `i` of an enclosing function does not capture the `i` of `xs[i]`.
    const isOuterCounter = variable?.reassigned && variable.scope.owner !== site.context.owner;
    const misspelt = name.length > 2 && nearMiss(name, namesInSight(site)) !== undefined;
    if (variable ? isOuterCounter : !misspelt) indices.set(name, { name, span, reassigned: false });
  }
  return indices;
}

function bareNames(expr: SpecExpr): Name[] {
  return expr.kind === "operation" ? expr.operands.flatMap(bareNames) : expr.kind === "name" ? namesIn(expr) : [];
}

/** It refuses an expression whose declared type rules out numbers. */
export function lowerNumeric(reading: Reading, expr: SpecExpr): Expression {
  const { expression, shape } = lowerPart(reading, expr);
  const text = (): string => quoted(reading.context.module.text(expr.span));
  if (shape.kind === "text" || shape.kind === "boolean") refuse(expr.span, `${text()} is not a number.`);
  if (shape === NOTHING && expression.kind === "result") refuse(expr.span, "This function returns nothing.");
  if (reading.role === "bound" && (shape.kind === "array" || shape.kind === "object")) {
    refuse(expr.span, `${text()} is not a single number. ${BOUND_GRAMMAR}`);
  }
  return expression;
}

function lowerPart(reading: Reading, expr: SpecExpr, isObject = false): Path {
  const { span } = expr;
  const number = (expression: Expression): Path => ({ expression, shape: NUMBER });
  switch (expr.kind) {
    case "number":
      return number({ kind: "number", span, value: Number(expr.decimal), decimal: expr.decimal });
    case "roundoff":
      return number({ kind: "roundoff", span });
    case "operation": {
      if (reading.role === "bound" && expr.operator === "remainder") refuse(expr.operatorSpan, BOUND_GRAMMAR);
      const operands = expr.operands.map((operand) => lowerNumeric(reading, operand));
      return number(arithmetic(span, expr.operator, expr.operatorSpan, operands));
    }
    case "call":
      if (reading.role === "bound" && COUNTING.test(reading.context.module.text(expr.callee.span)))
        return number(lowerCall({ ...reading, role: "condition" }, expr));
      return number(reading.hasSizes && reading.role === "bound" ? lowerSize(reading, expr) : lowerCall(reading, expr));
    case "name": {
      const index = reading.indices.get(expr.name);
      if (index) return number(read(span, index));
      const known = variableNamed(reading, expr.name) !== undefined || reading.roots?.has(expr.name);
      const isRoundoff =
        expr.name === "u" && !isObject && (reading.role === "bound" || (reading.role === "condition" && !known));
      if (isRoundoff) return number({ kind: "roundoff", span });
      if (expr.name !== "Infinity" || known || reading.role === "target") return lowerRoot(reading, expr);
      return reading.role === "bound"
        ? refuse(span, "A bound must be finite.")
        : number({ kind: "global", span, name: "Infinity" });
    }
    default:
      return isBuiltIn(reading, expr.object) && expr.kind === "field"
        ? number(lowerConstant(reading, expr))
        : lowerAccess(reading, expr);
  }
}

function isBuiltIn(reading: Reading, expr: SpecExpr): expr is Name {
  return expr.kind === "name" && Object.hasOwn(CONSTANTS, expr.name) && !variableNamed(reading, expr.name);
}

function lowerAccess(reading: Reading, expr: SpecExpr & { kind: "field" | "element" }): Path {
  const { context } = reading;
  let holder = lowerPart(reading, expr.object, true);
  // The elements and the size of a `Map` or a `Set` are those of the list of its values.
  const { shape } = holder;
  if (
    shape.kind === "object" &&
    shape.fieldNames().includes("values()") &&
    (expr.kind === "element" || expr.name === "size")
  ) {
    holder = {
      expression: member(expr.span, holder.expression, literal(expr.span, "values()")),
      shape: shape.field("values()"),
    };
    if (expr.kind === "field") expr = { ...expr, name: "length" };
  }
  if (expr.kind === "element") {
    const key = lowerNumeric({ ...reading, role: "condition" }, expr.index);
    const computed = expr.index.kind !== "name" && namesIn(expr.index).some(({ name }) => reading.indices.has(name));
    if (reading.role === "target" && computed)
      refuse(expr.index.span, "In a target, an index for every element stands alone, as in `xs[i]`.");
    return { expression: member(expr.span, holder.expression, key), shape: shapeOfPart(reading, holder.shape, expr) };
  }
  const name = expr.name.startsWith("#") ? privateKey(context.module, context.owner, expr.name) : expr.name;
  const expression = member(expr.span, holder.expression, literal(expr.nameSpan, name));
  return { expression, shape: shapeOfPart(reading, holder.shape, { ...expr, name }) };
}

function lowerConstant({ role }: Reading, expr: SpecExpr & { kind: "field" }): Expression {
  const { span, name, nameSpan } = expr;
  const holder = rootOf(expr)!;
  if (!CONSTANTS[holder.name].includes(name)) {
    throw new Malformed(
      unknownWord(name, nameSpan, CONSTANTS[holder.name], `\`${holder.name}\` has no constant ${quoted(name)}.`),
    );
  }
  if (role === "target") refuse(span, "A target is a parameter, a variable or `return`.");
  if (role === "condition")
    return member(span, { kind: "global", span: holder.span, name: holder.name }, literal(nameSpan, name));
  if (name !== "EPSILON") refuse(span, BOUND_GRAMMAR);
  return arithmetic(span, "divide", span, [integer(span, 1), integer(span, 2 ** 52)]);
}

function lowerSize(reading: Reading, expr: SpecExpr & { kind: "call" }): Expression {
  const { span, callee, arguments: args } = expr;
  const name = reading.context.module.text(callee.span).replace(/\s/g, "");
  if (name === "abs") refuse(callee.span, "Write `Math.abs`.", "Math.abs");
  if (name !== "Math.abs" && name !== "sum" && name !== "max") refuse(span, BOUND_GRAMMAR);
  if (args.length !== 1) refuse(span, `\`${name}\` takes one argument.`);
  const unbound = [...freeIndices(reading, args).values()].filter((index) => !reading.indices.has(index.name));
  if (name === "Math.abs") {
    if (unbound.length > 0)
      refuse(span, `Put this inside \`sum(…)\` or \`max(…)\`, to say what to do with each \`${unbound[0].name}\`.`);
    const result = namesIn(args[0]).find((each) => each.name === "return");
    if (result)
      refuse(result.span, "A bound is in the size of the inputs. For one in the size of the result, use `@rp`.");
    const { expression, shape } = lowerPart({ ...reading, role: "condition" }, args[0]);
    if (shape.kind === "array")
      refuse(
        args[0].span,
        "This is an array. Write `max(Math.abs(xs[i]))` or `sum(Math.abs(xs[i]))` for its elements.",
      );
    if (shape.kind === "object" || shape.kind === "text" || shape.kind === "boolean")
      refuse(args[0].span, "This is not a single number.");
    return { kind: "absolute", span, operand: expression };
  }
  if (unbound.length !== 1 || reading.indices.size > 0)
    refuse(span, `\`${name}\` runs over one index that is no variable, as in \`${name}(Math.abs(xs[i]))\`.`);
  const [index] = unbound;
  const operand = lowerNumeric({ ...reading, indices: new Map([[index.name, index]]) }, args[0]);
  if (!hasSizes(operand))
    refuse(span, `Write \`Math.abs(…)\` around the elements, as in \`${name}(Math.abs(xs[i]))\`.`);
  return { kind: "fold", span, how: name, index, operand };
}

function lowerCall(reading: Reading, { span, callee, arguments: args }: SpecExpr & { kind: "call" }): Expression {
  if (reading.role !== "condition") refuse(span, BOUND_GRAMMAR);
  if (callee.kind === "name" && mathFunction(callee.name))
    refuse(callee.span, `Write \`Math.${callee.name}\`.`, `Math.${callee.name}`);
  if (callee.kind !== "field" || !isBuiltIn(reading, callee.object) || callee.object.name !== "Math") {
    refuse(callee.span, "A condition can call only `Math` functions and `Number.isInteger`.");
  }
  const { name, nameSpan } = callee;
  const operation = mathFunction(name);
  if (!operation) {
    const known = Object.getOwnPropertyNames(Math).filter(mathFunction);
    throw new Malformed(unknownWord(name, nameSpan, known, `A condition cannot call ${quoted(`Math.${name}`)}.`));
  }
  const count = argumentCount(operation);
  if (count !== "any" && args.length !== count) {
    refuse(span, `\`Math.${name}\` takes ${count === 1 ? "one argument" : `${count} arguments`}.`);
  }
  const math = member(callee.span, { kind: "global", span: callee.object.span, name: "Math" }, literal(nameSpan, name));
  const operands = args.map((argument) => lowerNumeric(reading, argument));
  return call(span, math, operands.map(positional));
}
