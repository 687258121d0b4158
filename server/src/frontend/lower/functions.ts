// Functions, lowered when first looked into.
import { ts } from "ts-morph";
import type { FunctionIR, Parameter } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import type { Span } from "../../text/span";
import { once } from "../base/memo";
import { lowerContract } from "../contracts/functions";
import { reportUnused } from "../contracts/mistakes";
import { callbacksAnsweredBy } from "../contracts/subjects";
import { block, emptyContract, evaluate, read, returning, unsupported } from "../emit/build";
import { Context, type Fault } from "../emit/context";
import type { SourceModule } from "../modules/source-module";
import { shapeOfParameter, shapeOfResult, shapeOfThis } from "../shapes/declared";
import { isBroken } from "../syntax/damage";
import { namingOf } from "../syntax/names";
import {
  type FunctionNode,
  hasModifier,
  isFunction,
  Kind,
  type Owner,
  parametersOf,
  parentClassOf,
} from "../syntax/nodes";
import { exposeArguments, surplusParameter } from "./arguments";
import { storeFields, storeParameterProperties } from "./classes";
import { lowerExpression } from "./expressions";
import { initialise } from "./patterns";
import { lowerList } from "./statements";

type Inside = Pick<FunctionIR, "locals" | "prologue" | "body" | "captures" | "usesThis" | "contract" | "claims"> & {
  faults: Fault[];
};

/** The mistakes in the annotations of `node` itself, not of its callbacks. */
export function faultsOf(module: SourceModule, node: Owner): Fault[] {
  return module.derive(lowerInside, node).faults;
}

export function headerOf(module: SourceModule, node: Owner): Pick<FunctionIR, "name" | "span" | "nameSpan"> {
  const { path: file } = module;
  if (ts.isSourceFile(node)) {
    return { name: "<module>", span: { file, start: 0, end: node.end }, nameSpan: { file, start: 0, end: 0 } };
  }
  const naming = namingOf(node);
  const own = module.span(node);
  const span: Span = naming ? { ...own, start: module.span(naming.declaration).start } : own;
  const name = naming?.name ?? "<anonymous>";
  const keyword = ts.isConstructorDeclaration(node) ? "constructor" : ts.isFunctionExpression(node) ? "function" : "(";
  const nameSpan = naming?.nameNode ? module.span(naming.nameNode) : { ...own, end: own.start + keyword.length };
  return { name: ts.isClassLike(node) ? `${name}.<fields>` : name, span, nameSpan };
}

export function makeFunction(module: SourceModule, node: Owner): FunctionIR {
  const inside = once(() => module.derive(lowerInside, node));
  const parameters = once(() => (isFunction(node) ? lowerParameters(module, node) : []));
  const thisShape = once(() => shapeOfThis(module, node));
  const returnShape = once(() => shapeOfResult(module, node));
  const claims = once(() => {
    const callbacks = callbacksAnsweredBy(module, node).flatMap(
      (callback) => module.derive(lowerInside, callback).claims,
    );
    return [...inside().claims, ...callbacks].sort((a, b) => a.span.start - b.span.start);
  });
  const outer = module.scopes.opened.get(node);
  const parent = ts.isClassLike(node) ? outer?.owner : outer?.parent?.owner;
  const generator = isFunction(node) && node.asteriskToken !== undefined;
  return {
    ...headerOf(module, node),
    parent: parent && (() => module.functionOf(parent)),
    arrow: ts.isArrowFunction(node),
    deferred: generator ? "generator" : hasModifier(node, Kind.AsyncKeyword) ? "async" : undefined,
    get parameters() {
      return parameters();
    },
    get thisShape() {
      return thisShape();
    },
    get returnShape() {
      return returnShape();
    },
    get locals() {
      return inside().locals;
    },
    get prologue() {
      return inside().prologue;
    },
    get body() {
      return inside().body;
    },
    get captures() {
      return inside().captures;
    },
    get usesThis() {
      return inside().usesThis;
    },
    get contract() {
      return inside().contract;
    },
    get claims() {
      return claims();
    },
  };
}

function lowerParameters(module: SourceModule, node: FunctionNode): Parameter[] {
  const surplus = surplusParameter(module, node);
  return [...parametersOf(node).map((parameter) => makeParameter(module, parameter)), ...(surplus ? [surplus] : [])];
}

function makeParameter(module: SourceModule, node: ts.ParameterDeclaration): Parameter {
  const variable = module.scopes.variables.get(node);
  // Of two parameters with one name, which only sloppy code allows, the last is seen.
  const seen = variable?.declarations.findLast(ts.isParameter) === node;
  const owner = (): FunctionIR => module.functionOf(node.parent as FunctionNode);
  const name = `(argument ${parametersOf(node.parent).indexOf(node) + 1})`;
  const binding = seen ? module.bindingOf(variable) : { name, span: module.span(node.name), reassigned: false, owner };
  return { binding, shape: shapeOfParameter(module, node), rest: node.dotDotDotToken !== undefined };
}

function lowerInside(module: SourceModule, node: Owner): Inside {
  const context = new Context(module, node, true);

  const { span, parameters } = module.functionOf(node);
  const own = ts.isClassLike(node) ? [] : context.bindingsOf(context.scopeOf(node));
  const passed = new Set(parameters.map(({ binding }) => binding));
  const locals = own.filter((binding) => !passed.has(binding));
  context.declares = locals;
  const prologue = isFunction(node)
    ? [...exposeArguments(context, node, parameters), ...lowerPrologue(context, node, parameters)]
    : [];
  const contract = isFunction(node) ? lowerContract(context, node) : emptyContract();
  let body = lowerBody(context, node, span);
  reportUnused(context);
  const captures = [...context.captures];
  if (isBroken(module, node)) {
    const reached = [...passed, ...captures].map((binding) => read(span, binding));
    if (isFunction(node) && !ts.isArrowFunction(node)) reached.push(context.thisValue(span));
    body = returning(
      unsupported(
        span,
        "code that does not parse",
        reached,
        captures.filter(({ reassigned }) => reassigned),
      ),
    );
  }
  const { usesThis, claims, faults } = context;
  return { locals, prologue, body, captures, usesThis, contract, claims, faults };
}

function lowerPrologue(context: Context, node: FunctionNode, parameters: Parameter[]): Statement[] {
  return parametersOf(node).flatMap((parameter, position) => {
    const { initializer, name } = parameter;
    if (!initializer && ts.isIdentifier(name)) return [];
    const value = read(context.span(name), parameters[position].binding);
    const fallback = initializer && lowerExpression(context, initializer);
    return initialise(
      context,
      parameter,
      fallback ? { kind: "default", span: context.span(parameter), value, fallback } : value,
    ).map(evaluate);
  });
}

function lowerBody(context: Context, node: Owner, span: Span): Statement | undefined {
  const body: Statement[] = [];
  if (ts.isSourceFile(node)) lowerList(context, node.statements, body);
  else if (ts.isClassLike(node)) body.push(...storeFields(context, node).map(evaluate));
  else if (!node.body) return undefined;
  else if (!ts.isBlock(node.body)) body.push(returning(lowerExpression(context, node.body)));
  else {
    for (const binding of context.bindingsOf(context.scopeOf(node.body))) context.declares.push(binding);
    if (ts.isConstructorDeclaration(node) && !parentClassOf(node.parent))
      body.push(...storeParameterProperties(context, node).map(evaluate));
    lowerList(context, node.body.statements, body);
  }
  return block(span, body);
}
