// The annotations on types and fields, as part of the contract of each function that has such an input.
import { ts } from "ts-morph";
import { Malformed, type Mistake, quoted, refuse } from "../../annotations/mistakes";
import type { SpecExpr } from "../../annotations/syntax";
import { operandsOf, partsOf, pathsIn } from "../../ir/annotation-parts";
import type { Contract, Requirement } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Binding } from "../../ir/program";
import type { Shape } from "../../ir/shape";
import type { Span } from "../../text/span";
import { TYPE_WALK } from "../base/tuning";
import { emptyContract, integer, literal, member, read } from "../emit/build";
import { Context } from "../emit/context";
import { memberKey } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { scopeAround } from "../scopes/scopes";
import { definite, NO_SUCH_FIELD, partOf, UNDECLARED } from "../shapes/algebra";
import { type DeclaredType, declaredTypeOf, declaredTypeOfThis, shapeOfDeclaration } from "../shapes/declared";
import { namingOf } from "../syntax/names";
import { type FunctionNode, parametersOf } from "../syntax/nodes";
import { lowerConditions, lowerError } from "./clauses";
import type { Path, Site } from "./names";
import { annotationsAt, type Placed, placementOf } from "./placement";
import { type Step, type TypeSite, TypeSites } from "./type-sites";

/** A part of an input, as an annotation above the function would name it. */
interface Spot extends Path {
  readonly text: string;
  readonly indices: readonly Binding[];
}

export function inheritContracts(context: Context, node: FunctionNode, contract: Contract): void {
  const { module } = context;
  // The code in sight passes a callback its arguments.
  const isCallback = namingOf(node) === undefined && annotationsAt(module, node).length === 0;
  const inputs = isCallback ? [] : inputsOf(context, node);
  for (const { span, declared, spot } of inputs) {
    const sites = new TypeSites(declared, module.path.includes("/node_modules/")).all();
    for (const site of sites) inherit(contract, site, spot(), span);
  }
}

function inputsOf(context: Context, node: FunctionNode): { span: Span; declared: DeclaredType; spot: () => Spot }[] {
  const { module } = context;
  const fn = context.self();
  const inputs = parametersOf(node).flatMap((parameter, at) => {
    const [declared, span] = [declaredTypeOf(module, parameter, hasTypeContractsInSight), module.span(parameter.name)];
    const { binding } = fn.parameters[at];
    const text = ts.isIdentifier(parameter.name) ? binding.name : "";
    const spot = (): Spot => ({
      expression: read(span, binding),
      shape: definite(fn.parameters[at].shape),
      text,
      indices: [],
    });
    return declared ? [{ span, declared, spot }] : [];
  });
  const declared = declaredTypeOfThis(module, node, hasTypeContractsInSight);
  const span = fn.nameSpan;
  const spot = (): Spot => ({ expression: context.thisValue(span), shape: fn.thisShape, text: "this", indices: [] });
  return declared ? [{ span, declared, spot }, ...inputs] : inputs;
}

export function hasTypeContractsInSight(module: SourceModule): boolean {
  return module.derive(findTypeContracts);
}

function findTypeContracts(module: SourceModule): boolean {
  const declares = (source: SourceModule): boolean => placementOf(source).onTypes.length > 0;
  return declares(module) || module.annotatedTypeSources().some(declares);
}

function spotAt(from: Spot | undefined, steps: readonly Step[], span: Span): Spot | undefined {
  return steps.reduce((holder: Spot | undefined, step): Spot | undefined => {
    if (holder?.shape.kind === "other") return undefined;
    const shape = holder && partOf(holder.shape, step === null ? undefined : String(step));
    if (!shape || shape === NO_SUCH_FIELD) return undefined;
    const { expression, text, indices } = holder;
    const index =
      step === null ? { name: "ijk"[indices.length] ?? `i${indices.length}`, span, reassigned: false } : undefined;
    const key: Expression = index
      ? read(span, index)
      : typeof step === "number"
        ? integer(span, step)
        : literal(span, step);
    const part = typeof step === "string" ? `${text && "."}${asWritten(step)}` : `[${index?.name ?? step}]`;
    return {
      expression: member(span, expression, key),
      shape,
      text: text + part,
      indices: index ? [...indices, index] : indices,
    };
  }, from);
}

/** One that the holder lacks is still a field, and no constant of that name. */
function fieldOf(holder: Spot, name: string, span: Span): Spot {
  return spotAt(holder, [name], span) ?? spotAt({ ...holder, shape: UNDECLARED }, [name], span)!;
}

/** The key of a private field has a mark for each ancestor with one of that name. */
function asWritten(key: string): string {
  return key.startsWith("#") ? key.replace(/'+$/, "") : key;
}

/** Whether it is a number, or has numbers that are no fields of a declared type. */
function hasBareNumbers(shape: Shape, depth = 0): boolean {
  if (shape.kind === "number" || shape.kind === "undeclared" || shape.or?.includes("number")) return true;
  if (depth > TYPE_WALK.depth) return false;
  if (shape.kind === "array")
    return (shape.items?.() ?? [shape.element()]).some((item) => hasBareNumbers(item, depth + 1));
  if (shape.kind !== "object") return false;
  const unnamed = shape.unsettled ? ["0"] : shape.fieldNames().filter((name) => name.endsWith("()"));
  return unnamed.some((name) => hasBareNumbers(shape.field(name), depth + 1));
}

function inherit(contract: Contract, site: TypeSite, input: Spot, span: Span): void {
  // The field is built on its holder, so that they share their free indices.
  const holder = site.siblings && spotAt(input, site.path.slice(0, -1), span);
  const spot = site.siblings ? spotAt(holder, site.path.slice(-1), span) : spotAt(input, site.path, span);
  if (!spot || (site.isOfAlias && !hasBareNumbers(spot.shape))) return;
  const giveUp = (target: Spot, why: string): void =>
    void contract.unknownErrors.push({ span, target: target.expression, why });
  if (!site.contract)
    return giveUp(
      spot,
      `A type may give ${quoted(spot.text || "this input")} an error, but Olver cannot follow that type to it.`,
    );
  const { module, placed } = site.contract;
  try {
    const own = lowerOnType(module, placed, spot, holder, span);
    contract.inputErrors.push(...own.inputErrors);
    for (const requirement of own.preconditions) {
      const others = holder ? fieldsIn(requirement, holder).filter((name) => name !== site.path.at(-1)) : [];
      if (!others.every((name) => site.siblings!.includes(name))) continue;
      const isThere = (name: Step): boolean => !spotAt(holder, [name], span)?.shape.optional;
      contract.preconditions.push({
        ...requirement,
        mayLapse: others.length > 0 && ![site.path.at(-1)!, ...others].every(isThere),
      });
    }
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    if (placed.annotation.tag !== "pre")
      giveUp(holder ?? spot, `An annotation on this input's type has a mistake. ${error.message}`);
  }
}

/** The fields of `holder` that a requirement speaks of. The holder as a whole has no name. */
function fieldsIn(requirement: Requirement, holder: Spot): string[] {
  const nameIn = (path: Expression): string[] => {
    if (path === holder.expression) return [""];
    if (path.kind !== "member") return [];
    return path.object === holder.expression && path.key.kind === "literal"
      ? [String(path.key.value)]
      : [...nameIn(path.object), ...nameIn(path.key)];
  };
  return operandsOf(requirement).flatMap(pathsIn).flatMap(nameIn);
}

/** `holder` is the object that a field is part of. Throws `Malformed`. */
function lowerOnType(
  module: SourceModule,
  { annotation, place }: Placed,
  spot: Spot,
  holder: Spot | undefined,
  span: Span,
): Contract {
  const { content } = annotation;
  if (content.kind === "malformed") throw new Malformed(content.mistake);
  const roots = new Map<string, Spot>([["value", spot]]);
  for (const name of holder ? fieldsBeside(module, place.node, holder) : []) {
    roots.set(asWritten(name), fieldOf(holder!, name, span));
  }
  if (holder) roots.set("this", holder);
  const context = new Context(module, ts.findAncestor(place.node, ts.isClassLike) ?? module.file);
  const result = { refusal: "A type has no `return`. Its own number is called `value`." };
  const site: Site = {
    context,
    scope: scopeAround(module.scopes, place.node),
    declaredBefore: Infinity,
    result,
    roots,
  };
  const inInputs = (text: string): string =>
    text
      .replace(
        /(?<![\p{ID_Continue}$.#])[\p{ID_Start}_$#][\p{ID_Continue}$]*/gu,
        (name) => roots.get(name)?.text ?? name,
      )
      .replace(/(^|[^\p{ID_Continue}$\])])\.(?=\D)/gu, "$1");
  const common = { span, inheritedFrom: annotation.span };
  const lowered = emptyContract();
  if (content.kind === "conditions") {
    lowered.preconditions = lowerConditions(site, annotation, content.conditions).map((each) => ({
      ...each,
      ...common,
      text: inInputs(each.text),
      indices: [...spot.indices, ...each.indices],
    }));
  } else if (content.kind === "error") {
    const implied: SpecExpr = { kind: "name", name: OWN, span: annotation.span };
    roots.set(OWN, spot);
    lowered.inputErrors = (content.targets.length > 0 ? content.targets : [implied]).map((target) => {
      const each = lowerError(site, annotation, content, target);
      const isOwn = target === implied || partsOf(each.target).some((part) => isSamePath(part, spot.expression));
      if (!isOwn)
        refuse(
          target.span,
          `An error here is that of this ${holder ? "field" : "type"}, \`value\`. Annotate ${quoted(each.targetText)} where it is declared.`,
        );
      return { ...each, ...common, targetText: target === implied ? spot.text : inInputs(each.targetText) };
    });
  }
  return lowered;
}

function isSamePath(a: Expression, b: Expression): boolean {
  if (a === b || a.kind !== "member" || b.kind !== "member") return a === b;
  return a.object === b.object && a.key.kind === "literal" && b.key.kind === "literal" && a.key.value === b.key.value;
}

/** A name for the annotated part that no field can hide. */
const OWN = "(own)";

function fieldsBeside(module: SourceModule, field: ts.Node, { shape }: Spot): string[] {
  const members = (field.parent as ts.InterfaceDeclaration).members as readonly ts.NamedDeclaration[];
  const declared = members.flatMap(({ name }) => memberKey(module, name as ts.PropertyName) ?? []);
  return [...new Set([...declared, ...(shape.kind === "object" ? shape.fieldNames() : [])])];
}

/** The mistakes in the annotations on a file's types, which are reported whether or not any function has such an input. */
export function mistakesOnTypes(module: SourceModule): Mistake[] {
  return placementOf(module).onTypes.flatMap((placed) => {
    const { span } = placed.annotation;
    const { node } = placed.place;
    const stand = (of: ts.Node): Spot => ({
      expression: { kind: "this", span },
      shape: shapeOfDeclaration(module, of),
      text: "value",
      indices: [],
    });
    try {
      const holder = ts.isTypeAliasDeclaration(node) ? undefined : stand(node.parent);
      const spot = holder
        ? fieldOf(holder, memberKey(module, (node as ts.PropertySignature).name) ?? "", span)
        : stand(node);
      lowerOnType(module, placed, spot, holder, span);
      return [];
    } catch (error) {
      if (error instanceof Malformed) return [error.mistake];
      throw error;
    }
  });
}
