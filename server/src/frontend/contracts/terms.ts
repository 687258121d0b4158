// The arithmetic of annotations, as IR.
import { Malformed, nearMiss, quoted, refuse, unknownWord } from "../../annotations/mistakes";
import { type Name, namesIn, rootOf, subterms, type Term } from "../../annotations/syntax";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import { mathFunction } from "../../rules/operations/table";
import { arithmetic, call, integer, literal, member, positional, read } from "../emit/build";
import { privateKey } from "../modules/hierarchy";
import { NOTHING, NUMBER } from "../shapes/algebra";
import { lowerRoot, namesInSight, type Path, shapeOfPart, type Site, variableNamed } from "./names";

/** `u` is always the roundoff in a `bound`, and only a `condition` may call `Math`. */
export type Role = "bound" | "condition" | "target";

export interface Reading extends Site {
  role: Role;
  indices: ReadonlyMap<string, Binding>;
}

const CONSTANTS: Record<string, string[]> = {
  Math: ["PI", "E", "LN2", "LN10", "LOG2E", "LOG10E", "SQRT2", "SQRT1_2"],
  Number: [
    "EPSILON",
    "MAX_SAFE_INTEGER",
    "MIN_SAFE_INTEGER",
    "MAX_VALUE",
    "MIN_VALUE",
    "POSITIVE_INFINITY",
    "NEGATIVE_INFINITY",
  ],
};
const BOUND_GRAMMAR =
  "A bound is made of numbers, `u`, `+ - * / **`, array lengths and integers such as a loop counter.";

/** The names in square brackets that stand for every index. */
export function freeIndices(site: Site, terms: Term[]): Map<string, Binding> {
  const inBrackets = (term: Term): Name[] => [
    ...(term.kind === "element" ? bareNames(term.index) : []),
    ...subterms(term).flatMap(inBrackets),
  ];
  const indices = new Map<string, Binding>();
  for (const { name, span } of terms.flatMap(inBrackets)) {
    if (indices.has(name) || name === "this" || name === "return") continue;
    const variable = variableNamed(site, name);
    // A counter of the code around the function is not what its annotation speaks of.
    const stray = variable?.reassigned && variable.scope.owner !== site.context.owner;
    const misspelt = name.length > 2 && nearMiss(name, namesInSight(site)) !== undefined;
    if (variable ? stray : !misspelt) indices.set(name, { name, span, reassigned: false });
  }
  return indices;
}

function bareNames(term: Term): Name[] {
  return term.kind === "operation" ? term.operands.flatMap(bareNames) : term.kind === "name" ? namesIn(term) : [];
}

/** A term that must hold numbers. */
export function lowerTerm(reading: Reading, term: Term): Expression {
  const { expression, shape } = lowerPart(reading, term);
  const text = (): string => quoted(reading.context.module.text(term.span));
  if (shape.kind === "text" || shape.kind === "boolean") refuse(term.span, `${text()} is not a number.`);
  if (shape === NOTHING && expression.kind === "result") refuse(term.span, "This function returns nothing.");
  if (reading.role === "bound" && (shape.kind === "array" || shape.kind === "object")) {
    refuse(term.span, `${text()} is not a single number. ${BOUND_GRAMMAR}`);
  }
  return expression;
}

function lowerPart(reading: Reading, term: Term, isObject = false): Path {
  const { span } = term;
  const number = (expression: Expression): Path => ({ expression, shape: NUMBER });
  switch (term.kind) {
    case "number":
      return number({ kind: "number", span, value: Number(term.decimal), decimal: term.decimal });
    case "roundoff":
      return number({ kind: "roundoff", span });
    case "operation": {
      if (reading.role === "bound" && term.operator === "remainder") refuse(term.operatorSpan, BOUND_GRAMMAR);
      const operands = term.operands.map((operand) => lowerTerm(reading, operand));
      return number(arithmetic(span, term.operator, term.operatorSpan, operands));
    }
    case "call":
      return number(lowerCall(reading, term));
    case "name": {
      const index = reading.indices.get(term.name);
      if (index) return number(read(span, index));
      const known = variableNamed(reading, term.name) !== undefined;
      const isRoundoff =
        term.name === "u" && !isObject && (reading.role === "bound" || (reading.role === "condition" && !known));
      if (isRoundoff) return number({ kind: "roundoff", span });
      if (term.name !== "Infinity" || known || reading.role === "target") return lowerRoot(reading, term);
      return reading.role === "bound"
        ? refuse(span, "A bound must be finite.")
        : number({ kind: "global", span, name: "Infinity" });
    }
    default:
      return isBuiltIn(reading, term.object) && term.kind === "field"
        ? number(lowerConstant(reading, term))
        : lowerAccess(reading, term);
  }
}

function isBuiltIn(reading: Reading, term: Term): term is Name {
  return term.kind === "name" && Object.hasOwn(CONSTANTS, term.name) && !variableNamed(reading, term.name);
}

function lowerAccess(reading: Reading, term: Term & { kind: "field" | "element" }): Path {
  const { context } = reading;
  const holder = lowerPart(reading, term.object, true);
  if (term.kind === "element") {
    const key = lowerTerm({ ...reading, role: "condition" }, term.index);
    const computed = term.index.kind !== "name" && namesIn(term.index).some(({ name }) => reading.indices.has(name));
    if (reading.role === "target" && computed)
      refuse(term.index.span, "In a target, an index for every element stands alone, as in `xs[i]`.");
    return { expression: member(term.span, holder.expression, key), shape: shapeOfPart(reading, holder.shape, term) };
  }
  const name = term.name.startsWith("#") ? privateKey(context.module, context.owner, term.name) : term.name;
  const expression = member(term.span, holder.expression, literal(term.nameSpan, name));
  return { expression, shape: shapeOfPart(reading, holder.shape, { ...term, name }) };
}

function lowerConstant({ role }: Reading, term: Term & { kind: "field" }): Expression {
  const { span, name, nameSpan } = term;
  const holder = rootOf(term)!;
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

function lowerCall(reading: Reading, { span, callee, arguments: args }: Term & { kind: "call" }): Expression {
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
  const { arity } = operation;
  if (arity !== "any" && name !== "min" && name !== "max" && args.length !== arity) {
    refuse(span, `\`Math.${name}\` takes ${arity === 1 ? "one argument" : `${arity} arguments`}.`);
  }
  const math = member(callee.span, { kind: "global", span: callee.object.span, name: "Math" }, literal(nameSpan, name));
  const operands = args.map((argument) => lowerTerm(reading, argument));
  return call(span, math, operands.map(positional));
}
