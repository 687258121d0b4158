// What the text of a file shows of the values that reach a formula, beyond what the analysis of one function can see.
import { ts } from "ts-morph";
import { closure, groupBy } from "../text/memo";
import { annotationsOf, isSubject } from "./contracts/subjects";
import { gettersInSight, hasWord, mathMember, mayRunGetter } from "./formula-context";
import type { SourceModule } from "./modules/source-module";
import { globalPath } from "./scopes/globals";
import type { Variable } from "./scopes/scopes";
import { accessedName, isAccess, isCalled, pathOf } from "./syntax/accesses";
import {
  findAll,
  type FunctionNode,
  isFunction,
  Kind,
  nameOf,
  parametersOf,
  rootDeclaration,
  unwrap,
  wrapped,
} from "./syntax/nodes";
import { isArithmetic, isAssignment } from "./syntax/operators";

/** Each is done with its callback when it returns. */
const ITERATORS = /^(map|flatMap|forEach|reduce|reduceRight|filter|some|every|find\w*|sort|toSorted|from)$/;
const ARRAY_METHODS = /^(push|pop|shift|unshift|slice|concat|fill|at|indexOf|includes|reverse|join)$/;

/** Whether nothing can call it but the call that it stands in. */
export function isCalledInPlace(module: SourceModule, fn: FunctionNode): boolean {
  const outer = wrapped(fn);
  const call = outer.parent;
  if (!ts.isCallExpression(call) || module.scopes.variables.get(fn)?.uses.length) return false;
  return call.expression === outer || isBuiltIn(module, unwrap(call.expression), ITERATORS);
}

function isBuiltIn(module: SourceModule, callee: ts.Node, names: RegExp): boolean {
  const name = (isAccess(callee) && accessedName(callee)) || "";
  return names.test(name) && !module.derive(functionNames).has(name);
}

function functionNames({ scopes }: SourceModule): Set<string | undefined> {
  return new Set(scopes.functions.filter(isMember).map((fn) => nameOf(declaredName(fn))));
}

function isMember(fn: FunctionNode): boolean {
  return !ts.isFunctionDeclaration(fn) && !ts.isVariableDeclaration(wrapped(fn).parent);
}

function declaredName(fn: FunctionNode): ts.Node | undefined {
  if (!ts.isArrowFunction(fn) && !ts.isFunctionExpression(fn)) return fn.name;
  const { parent } = wrapped(fn);
  const target = isAssignment(parent) ? parent.left : (parent as { name?: ts.Node }).name;
  return target && ts.isPropertyAccessExpression(target) ? target.name : target;
}

/** Whether it, or a function of the file that it names, runs a method or getter that a subclass could replace. */
export function runsOverridable(module: SourceModule, owner: ts.Node): boolean {
  const { scopes } = module;
  const isOverridable = (node: ts.Node): boolean => {
    // An imported function may call a method of the object.
    if (node.kind === Kind.ThisKeyword) return ts.isCallExpression(wrapped(node).parent);
    if (!isAccess(node) || globalPath(scopes, node)) return false;
    if (!isCalled(node)) return mayRunGetter(module, node);
    const kind = scopes.variables.get(pathOf(node).root)?.kind;
    if (kind === "import" || kind === "namespace") return false;
    return !isBuiltIn(module, node, ITERATORS) && !isBuiltIn(module, node, ARRAY_METHODS);
  };
  const reached = new Set([owner]);
  for (const fn of reached)
    for (const node of findAll(fn, () => true)) {
      if (isOverridable(node)) return true;
      for (const declaration of scopes.variables.get(node)?.declarations ?? []) {
        const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
        if (value && isFunction(unwrap(value))) reached.add(unwrap(value));
      }
    }
  return false;
}

/** Whether an infinity that the file spells out may flow into the code. */
export function meetsInfinity(module: SourceModule, code: ts.Node): boolean {
  return [...flowingInto(module, code)].some((value) => module.derive(mentionsIn, value).isInfinite);
}

/** The code, and all in the file that may give its variables their values, at any remove. */
function flowingInto(module: SourceModule, code: ts.Node): Set<ts.Node> {
  return closure([code], (value) =>
    module.derive(mentionsIn, value).variables.flatMap((variable) => {
      const { own, passed } = module.derive(sourcesOf, variable);
      return [...own, ...passed];
    }),
  );
}

/** All that this module's answers about the formulas of `owner` rest on, besides the code that it names. */
export function groundsOfAnswers(module: SourceModule, owner: ts.Node): { nodes: ts.Node[]; names: unknown[] } {
  const nodes = [...flowingInto(module, owner)].flatMap((value) => [
    value,
    ...module.derive(mentionsIn, value).variables.flatMap(({ declarations }) => declarations),
  ]);
  return { nodes, names: [...module.derive(gettersInSight), "", ...module.derive(functionNames)] };
}

function mentionsIn({ scopes }: SourceModule, code: ts.Node): { isInfinite: boolean; variables: Variable[] } {
  const nodes = findAll(code, () => true);
  const isLiteral = (node: ts.Node, value: number): boolean => ts.isNumericLiteral(node) && Number(node.text) === value;
  const isInfinite = (node: ts.Node): boolean =>
    (ts.isIdentifier(node) && /^(Infinity|(POSITIVE|NEGATIVE)_INFINITY)$/.test(node.text)) ||
    isLiteral(node, Infinity) ||
    (isArithmetic(node) && node.operatorToken.kind === Kind.SlashToken && isLiteral(unwrap(node.right), 0));
  return { isInfinite: nodes.some(isInfinite), variables: nodes.flatMap((node) => scopes.variables.get(node) ?? []) };
}

interface Sources {
  /** Its initialiser or default, what is assigned to it, and what a loop or callback takes it from. */
  own: ts.Node[];
  /** The arguments of the calls in the file, and each mention of the function through which others may call it. */
  passed: ts.Node[];
}

function sourcesOf(module: SourceModule, { declarations, uses }: Variable): Sources {
  const own: ts.Node[] = uses.flatMap((use) => {
    const { parent } = wrapped(use);
    return isAssignment(parent) && unwrap(parent.left) === use ? parent.right : [];
  });
  const passed: ts.Node[] = [];
  for (const declaration of declarations) {
    const root = rootDeclaration(declaration);
    if (!ts.isVariableDeclaration(root) && !ts.isParameter(root)) continue;
    own.push(...[declaration as typeof root, root].flatMap(({ initializer }) => initializer ?? []));
    if (ts.isVariableDeclaration(root)) {
      if (ts.isForOfStatement(root.parent.parent)) own.push(root.parent.parent.expression);
    } else if (isFunction(root.parent)) passed.push(...argumentsFor(module, root, root.parent));
  }
  return { own, passed };
}

function argumentsFor(module: SourceModule, parameter: ts.ParameterDeclaration, fn: FunctionNode): ts.Node[] {
  const position = parametersOf(fn).indexOf(parameter);
  return mentionsOf(module, fn).flatMap((mention): ts.Node[] => {
    const outer = wrapped(mention);
    const call = outer.parent;
    if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return isExport(outer) ? [] : [mention];
    const args = [...(call.arguments ?? [])];
    const callee = unwrap(call.expression);
    if (call.expression !== outer)
      return isAccess(callee) && isBuiltIn(module, callee, ITERATORS)
        ? [callee.expression, ...args.filter((arg) => arg !== outer)]
        : [mention];
    return parameter.dotDotDotToken || args.some(ts.isSpreadElement) ? args : args.slice(position, position + 1);
  });
}

function mentionsOf(module: SourceModule, fn: FunctionNode): ts.Node[] {
  const { parent } = wrapped(fn);
  const holders = ts.isConstructorDeclaration(fn) || ts.isVariableDeclaration(parent) ? [fn, parent] : [fn];
  const uses = holders.flatMap((holder) => module.scopes.variables.get(holder)?.uses ?? []);
  if (ts.isCallExpression(parent)) return [fn, ...uses];
  const name = isMember(fn) ? nameOf(declaredName(fn)) : undefined;
  return name === undefined ? uses : [...uses, ...(module.derive(calleesByName).get(name) ?? [])];
}

function calleesByName({ file }: SourceModule): Map<string | undefined, ts.Node[]> {
  const callees = findAll(file, (node) => (isAccess(node) || ts.isIdentifier(node)) && isCalled(node));
  return groupBy(callees, (node) => (isAccess(node) ? accessedName(node) : node.getText()));
}

function isExport({ parent }: ts.Node): boolean {
  if (ts.isExportSpecifier(parent) || ts.isExportAssignment(parent)) return true;
  if (isAssignment(parent)) return /^(module\.)?exports\b/.test(parent.left.getText());
  return ts.isObjectLiteralElement(parent) && isExport(parent.parent);
}

/** Each parameter whose default is a number written out, with that number. */
export function numericDefaults(owner: ts.Node): { path: string; value: number }[] {
  return (isFunction(owner) ? parametersOf(owner) : []).flatMap(({ name, initializer }) => {
    const value = Number(initializer?.getText());
    return ts.isIdentifier(name) && Number.isFinite(value) ? { path: name.text, value } : [];
  });
}

/** As written, in TypeScript or in JSDoc. */
export function typeTextOf(declaration: ts.Node): string | undefined {
  const root = rootDeclaration(declaration);
  if (!ts.isVariableDeclaration(root) && !ts.isParameter(root)) return undefined;
  return (root.type ?? ts.getJSDocType(root))?.getText();
}

/** Whether the code reads a parameter that nothing declares a number, and that a caller in the file may give another value. */
export function mayGetNoNumber(module: SourceModule, code: ts.Node): boolean {
  const inside = new Set([code]);
  const passed = new Set<ts.Node>();
  for (const value of inside)
    for (const variable of module.derive(mentionsIn, value).variables) {
      if (module.derive(isDeclaredNumeric, variable)) continue;
      const sources = module.derive(sourcesOf, variable);
      for (const source of sources.own) if (!isFunction(unwrap(source))) inside.add(source);
      for (const source of sources.passed) passed.add(source);
    }
  for (const value of passed) {
    const parts = numericIf(module, unwrap(value));
    if (!parts) return true;
    for (const part of parts) passed.add(part);
  }
  return false;
}

/** The values that must be numbers, or hold only numbers, for this one to. Nothing if that is not enough. */
function numericIf(module: SourceModule, node: ts.Node): readonly ts.Node[] | undefined {
  if (ts.isNumericLiteral(node) || mathMember(module, node)) return [];
  if (ts.isPrefixUnaryExpression(node)) return node.operator === Kind.PlusToken ? [] : [node.operand];
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isPropertyAssignment(node)) return [node.initializer];
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isSpreadElement(node)) return [node.expression];
  if (isAccess(node)) return accessedName(node) === "length" ? [] : [node.expression];
  if (ts.isCallExpression(node)) {
    const converts = /^(Number|parseFloat|parseInt)$/.test(globalPath(module.scopes, node.expression) ?? "");
    return converts || mathMember(module, node.expression) ? [] : undefined;
  }
  const variable = module.scopes.variables.get(node);
  if (!variable) return undefined;
  if (module.derive(isDeclaredNumeric, variable)) return [];
  const { own, passed } = module.derive(sourcesOf, variable);
  // An untyped parameter that no call in the file fills may be anything.
  return own.length + passed.length > 0 ? [...own, ...passed] : undefined;
}

function isDeclaredNumeric(module: SourceModule, { name, declarations: [declaration], scope }: Variable): boolean {
  const type = declaration && typeTextOf(declaration);
  if (type && !/\b(any|unknown|string|bigint)\b|^[*?]$/i.test(type)) return true;
  const { owner } = scope;
  if (!isFunction(owner) || !isSubject(module, owner)) return false;
  return annotationsOf(module, owner).some(({ annotation }) => hasWord(module.text(annotation.span), name));
}
