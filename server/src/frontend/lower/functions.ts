// Functions, lowered when first looked into.
import { ts } from "ts-morph";
import { type FunctionIR, MODULE, type Parameter } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { once, withLazy } from "../../text/memo";
import type { Span } from "../../text/span";
import { lowerContract } from "../contracts/functions";
import { reportUnused } from "../contracts/mistakes";
import { annotationsOf } from "../contracts/subjects";
import { block, emptyContract, evaluate, newBinding, read, returning, unsupported } from "../emit/build";
import { Context, type Fault } from "../emit/context";
import { stateOf } from "../load/state";
import type { SourceModule } from "../modules/source-module";
import { isUsedAsObject, isWrapper } from "../mutation/loading";
import { shapeOfParameter, shapeOfResult, shapeOfThis } from "../shapes/declared";
import { isBroken } from "../syntax/errors";
import { namingOf } from "../syntax/names";
import * as syntax from "../syntax/nodes";
import { type FunctionNode, Kind, type Owner } from "../syntax/nodes";
import { argumentsObjectOf, exposeArguments, surplusParameter } from "./arguments";
import { lowerReturned } from "./calls";
import { storeFields } from "./classes";
import { storeParameterProperties } from "./parameter-properties";
import { lowerDeclarator, orDefault } from "./patterns";
import { lowerList } from "./statements";

/** What is lowered in one go, when any of it is first asked for. */
type LoweredBody = Pick<
  FunctionIR,
  "locals" | "prologue" | "body" | "captures" | "usesThis" | "contract" | "claims"
> & { faults: Fault[] };

/** That of `node`, then those of its unnamed callbacks that hold annotations, for which it answers. */
export function bodiesAnsweredBy(module: SourceModule, node: Owner): LoweredBody[] {
  const owners = new Set([node, ...annotationsOf(module, node).map(({ owner }) => owner)]);
  return [...owners].map((owner) => module.derive(lowerFunction, owner));
}

export function headerOf(module: SourceModule, node: Owner): Pick<FunctionIR, "name" | "span" | "nameSpan"> {
  const { path: file } = module;
  if (ts.isSourceFile(node)) {
    return { name: MODULE, span: { file, start: 0, end: node.end }, nameSpan: { file, start: 0, end: 0 } };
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
  const lowered = (): LoweredBody => module.derive(lowerFunction, node);
  const scope = module.scopes.opened.get(node);
  const parent = ts.isClassLike(node) ? scope?.owner : scope?.parent?.owner;
  const generator = syntax.isFunction(node) && node.asteriskToken !== undefined;
  const header: Pick<
    FunctionIR,
    "name" | "span" | "nameSpan" | "fileText" | "parent" | "arrow" | "hasPrototype" | "deferred"
  > = {
    ...headerOf(module, node),
    fileText: module.file.text,
    parent: parent && (() => module.functionOf(parent)),
    arrow: ts.isArrowFunction(node),
    hasPrototype:
      generator ||
      ((ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node)) &&
        !syntax.hasModifier(node, Kind.AsyncKeyword)),
    deferred: generator ? "generator" : syntax.hasModifier(node, Kind.AsyncKeyword) ? "async" : undefined,
  };
  return withLazy(header, {
    parameters: () => (syntax.isFunction(node) ? lowerParameters(module, node) : []),
    argumentsObject: () => (syntax.isFunction(node) ? module.derive(argumentsObjectOf, node) : undefined),
    loaded: () =>
      parent && isWrapper(parent) && isUsedAsObject(module, node)
        ? once(() => stateOf(module)?.class(module.functionOf(node)))
        : undefined,
    thisShape: () => shapeOfThis(module, node),
    returnShape: () => shapeOfResult(module, node),
    locals: () => lowered().locals,
    prologue: () => lowered().prologue,
    body: () => lowered().body,
    captures: () => lowered().captures,
    usesThis: () => lowered().usesThis,
    contract: () => lowered().contract,
    claims: () =>
      bodiesAnsweredBy(module, node)
        .flatMap(({ claims }) => claims)
        .sort((a, b) => a.span.start - b.span.start),
  });
}

function lowerParameters(module: SourceModule, node: FunctionNode): Parameter[] {
  const surplus = surplusParameter(module, node);
  return [
    ...syntax.parametersOf(node).map((parameter) => makeParameter(module, parameter)),
    ...(surplus ? [surplus] : []),
  ];
}

function makeParameter(module: SourceModule, node: ts.ParameterDeclaration): Parameter {
  const variable = module.scopes.variables.get(node);
  // Of two parameters with one name, which only sloppy code allows, the last is seen.
  const seen = variable?.declarations.findLast(ts.isParameter) === node;
  const owner = node.parent as FunctionNode;
  const name = `(argument ${syntax.parametersOf(owner).indexOf(node) + 1})`;
  const binding = seen ? module.bindingOf(variable) : newBinding(module, owner, name, module.span(node.name));
  return withLazy(
    { binding, rest: node.dotDotDotToken !== undefined },
    { shape: () => shapeOfParameter(module, node) },
  );
}

function lowerFunction(module: SourceModule, node: Owner): LoweredBody {
  const context = new Context(module, node, true);
  const { span, parameters, argumentsObject } = module.functionOf(node);
  const own = ts.isClassLike(node) ? [] : context.bindingsOf(context.scopeOf(node));
  const passed = new Set(parameters.map(({ binding }) => binding));
  const locals = own.filter((binding) => !passed.has(binding));
  if (argumentsObject) locals.push(argumentsObject);
  context.declares = locals;
  const prologue = syntax.isFunction(node) ? lowerPrologue(context, node, parameters) : [];
  const contract = syntax.isFunction(node) ? lowerContract(context, node) : emptyContract();
  let body = lowerBody(context, node, span);
  reportUnused(context);
  const captures = [...context.captures];
  if (isBroken(module.parsed, node)) {
    const reached = [...passed, ...captures].map((binding) => read(span, binding));
    if (syntax.isFunction(node) && !ts.isArrowFunction(node)) reached.push(context.thisValue(span));
    const assigned = captures.filter(({ reassigned }) => reassigned);
    body = returning(unsupported(span, "code that does not parse", reached, assigned));
  }
  const { usesThis, claims, faults } = context;
  return { locals, prologue, body, captures, usesThis, contract, claims, faults };
}

function lowerPrologue(context: Context, node: FunctionNode, parameters: Parameter[]): Statement[] {
  const prologue = exposeArguments(context, node, parameters);
  for (const [position, parameter] of syntax.parametersOf(node).entries()) {
    const { initializer, name } = parameter;
    if (!initializer && ts.isIdentifier(name)) continue;
    const passed = read(context.span(name), parameters[position].binding);
    lowerDeclarator(context, parameter, orDefault(context, parameter, passed, initializer), prologue);
  }
  return prologue;
}

function lowerBody(context: Context, node: Owner, span: Span): Statement | undefined {
  const body: Statement[] = [];
  if (ts.isSourceFile(node)) lowerList(context, node.statements, body);
  else if (ts.isClassLike(node)) body.push(...storeFields(context, node).map(evaluate));
  else if (!node.body) return undefined;
  else if (!ts.isBlock(node.body)) body.push(returning(lowerReturned(context, node.body)));
  else {
    for (const binding of context.bindingsOf(context.scopeOf(node.body))) context.declares.push(binding);
    if (ts.isConstructorDeclaration(node) && !syntax.parentClassOf(node.parent))
      body.push(...storeParameterProperties(context, node).map(evaluate));
    lowerList(context, node.body.statements, body);
  }
  return block(span, body);
}
