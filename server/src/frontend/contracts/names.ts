// The names and paths in annotations.
import { ts } from "ts-morph";
import { Malformed, type Mistake, nearMiss, quoted, refuse, unknownWord } from "../../annotations/mistakes";
import type { Name, SpecExpr } from "../../annotations/syntax";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import type { Shape } from "../../ir/shape";
import { read } from "../emit/build";
import type { Context } from "../emit/context";
import { lookUp, type Scope, type Variable, visibleFrom } from "../scopes/scopes";
import { NO_SUCH_FIELD, partOf, UNDECLARED } from "../shapes/algebra";
import { shapeOfVariable } from "../shapes/declared";
import { isFunction, thisContainer } from "../syntax/nodes";

/** Where an annotation is read. */
export interface Site {
  context: Context;
  scope: Scope;
  /** An offset. The function's own variables that are declared from there on have no value yet. */
  declaredBefore: number;
  /** What `return` stands for; or else why it cannot be used here. */
  result: "result" | Binding | { refusal: string };
  /** On a type: what `value`, `this` and the names of its fields stand for. */
  roots?: ReadonlyMap<string, Path>;
}

export interface Path {
  expression: Expression;
  shape: Shape;
}

export function variableNamed({ context, scope, declaredBefore }: Site, name: string): Variable | undefined {
  const variable = lookUp(scope, name);
  const isLocal = variable?.scope.owner === context.owner && ["const", "let", "var"].includes(variable.kind);
  return isLocal && variable.declarations.every(({ pos }) => pos >= declaredBefore) ? undefined : variable;
}

export function lowerRoot(site: Site, expr: Name): Path {
  const { context, result } = site;
  const { name, span } = expr;
  const own = site.roots?.get(name);
  if (own) return own;
  if (name === "return") {
    if (typeof result === "object" && "refusal" in result) refuse(span, result.refusal);
    const expression: Expression = result === "result" ? { kind: "result", span } : read(span, result);
    return { expression, shape: context.self().returnShape };
  }
  if (name === "this") {
    const container = ts.isArrowFunction(context.owner) ? thisContainer(context.owner) : context.owner;
    if (ts.isSourceFile(container)) refuse(span, "There is no `this` here.");
    return { expression: context.thisValue(span), shape: context.self().thisShape };
  }
  const variable = variableNamed(site, name);
  if (!variable) throw new Malformed(unknownName(site, expr));
  return { expression: context.read(variable, span), shape: shapeOfVariable(context.module, variable) };
}

export function namesInSight(site: Site): string[] {
  const names = [...visibleFrom(site.scope)]
    .filter(({ kind }) => kind !== "function" && kind !== "export")
    .map(({ name }) => name);
  return [...names.filter((name) => variableNamed(site, name)), ...(site.result === "result" ? ["return"] : [])];
}

function unknownName(site: Site, { name, span }: Name): Mistake {
  const { context, scope } = site;
  const { owner, module } = context;
  if (site.roots)
    return unknownWord(
      name,
      span,
      site.roots.keys(),
      `This type has no ${quoted(name)}.`,
      "Its own number is called `value`.",
    );
  if (lookUp(scope, name))
    return { span, message: `${quoted(name)} is declared further down. Move the annotation to its declaration.` };
  const inHeader = scope === module.scopes.opened.get(owner) && isFunction(owner);
  if (inHeader && owner.body && module.scopes.opened.get(owner.body)?.variables.has(name)) {
    return { span, message: `${quoted(name)} is a local variable. Put its annotation on the statement that sets it.` };
  }
  const problem = `There is no ${inHeader ? "parameter" : "variable"} ${quoted(name)} here.`;
  const { thisShape } = context.self();
  if (thisShape.kind === "object" && thisShape.fieldNames().includes(name)) {
    return { span, message: `${problem} Did you mean \`this.${name}\`?`, replacement: `this.${name}` };
  }
  if (/^(results?|returns|ret)$/i.test(name) && (inHeader || site.result === "result")) {
    return { span, message: `${problem} Did you mean \`return\`?`, replacement: "return" };
  }
  return unknownWord(name, span, [...namesInSight(site), ...(inHeader ? ["return"] : [])], problem);
}

/** The shape of a field or element. It refuses one that the declared type rules out. */
export function shapeOfPart(site: Site, holder: Shape, expr: SpecExpr & { kind: "field" | "element" }): Shape {
  const key = expr.kind === "field" ? expr.name : expr.index.kind === "number" ? expr.index.decimal : undefined;
  if (holder.kind === "object" && expr.kind === "element") return UNDECLARED;
  const shape = partOf(holder, key);
  if (shape !== NO_SUCH_FIELD) return shape;
  const object = quoted(site.context.module.text(expr.object.span));
  if (expr.kind === "element")
    refuse(expr.span, holder.kind === "array" ? `${object} has no element ${key}.` : `${object} is not an array.`);
  const element = holder.kind === "array" ? holder.element() : undefined;
  const field = element?.kind === "object" ? nearMiss(expr.name, element.fieldNames()) : undefined;
  if (field !== undefined) {
    const array = site.context.module.text(expr.object.span);
    // A free index must be no variable's name, nor one that the path has already.
    const index = [..."ijkmn"].find((name) => !variableNamed(site, name) && !array.includes(`[${name}]`)) ?? "i";
    const meant = `${array}[${index}].${field}`;
    refuse(expr.span, `${object} is an array. Did you mean ${quoted(meant)}, which stands for every element?`, meant);
  }
  const known = holder.kind === "object" ? holder.fieldNames() : holder.kind === "array" ? ["length"] : [];
  throw new Malformed(unknownWord(expr.name, expr.nameSpan, known, `${object} has no field ${quoted(expr.name)}.`));
}
