// What the program puts on the prototypes of its classes.
import { ts } from "ts-morph";
import { type Definition, definitionOf } from "../modules/entities";
import { assignedBeside, holderOf, mentionsOf, prototypeAccess, statementList } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { globalPath } from "../scopes/globals";
import { scopeAround, type Scopes } from "../scopes/scopes";
import { accessedName, accessOn, isAccess, isCalled, isConstructed, isWritten } from "../syntax/accesses";
import * as syntax from "../syntax/nodes";
import { type ClassNode, Kind } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { isWrapper } from "./loading";

interface Prototype {
  /** What is put there: a function, or `undefined` for anything less certain. */
  members: Map<string, Definition | undefined>;
  /** Names that are only ever given a literal there, as the default of a field. */
  defaults: Set<string>;
  /** Something may have changed it under names that cannot be told. */
  hasUnknownWrite: boolean;
  /** It may be frozen, so that an instance cannot be given a field that hides a member. */
  isFrozen?: boolean;
  /** `P` in `C.prototype = Object.create(P.prototype)`. */
  parent?: ts.Node;
}

/** A write to a prototype. `name` is absent where it could be any, and `value` where it cannot be relied on. */
interface Write {
  name?: string;
  value?: ts.Node;
  isLiteral?: boolean;
  freezes?: boolean;
}

const callsIn = syntax.finderOf(ts.isCallExpression);

export function prototypeOf(module: SourceModule, node: ClassNode): Prototype {
  const prototype: Prototype = { members: new Map(), defaults: new Set(), hasUnknownWrite: false };
  const add = ({ name, value, isLiteral, freezes }: Write): void => {
    if (freezes) return void (prototype.isFrozen = true);
    if (name === undefined) return void (prototype.hasUnknownWrite = true);
    if (isLiteral && (!prototype.members.has(name) || prototype.defaults.has(name))) prototype.defaults.add(name);
    else prototype.defaults.delete(name);
    const definition = value && definitionOf(module, value);
    const inSight =
      definition && isMethod(definition.node) && (definition.module !== module || sharesScope(definition.node, node));
    prototype.members.set(name, inSight && !prototype.members.has(name) ? definition : undefined);
  };
  for (const access of mentionsOf(module, node).flatMap((use) => prototypeAccess(use) ?? [])) {
    if (!isWritten(access)) {
      writesThrough(access, node).forEach(add);
      continue;
    }
    const value = prototype.members.size === 0 && !prototype.parent ? assignedBeside(access, node) : undefined;
    if (value && isInheritance(value) && value.arguments.length === 1 && isPrototype(value.arguments[0])) {
      prototype.parent = value.arguments[0].expression;
    } else writesIn(value, true).forEach(add);
  }
  module.derive(strayWrites).forEach(add);
  if (mayGetPrototypeByAlias(module, node)) add({});
  return prototype;
}

/** For a function that a call makes, of which the run of the top level tells nothing. */
export function mayGetPrototypeByAlias(module: SourceModule, node: ts.Node): boolean {
  if (!ts.isFunctionDeclaration(node) && !ts.isFunctionExpression(node)) return false;
  if (!module.derive(writesPrototypeByAlias) || isWrapper(scopeAround(module.scopes, node).owner)) return false;
  const isPassedOn = (use: ts.Node): boolean => !isCalled(use) && !isConstructed(use) && !prototypeAccess(use);
  return !holderOf(module, node) || mentionsOf(module, node).some(isPassedOn);
}

export function writesPrototypeByAlias(module: SourceModule): boolean {
  const stores = module.scopes.stores.get("prototype") ?? [];
  const direct = module.derive(directMentions);
  return (
    stores.some(({ expression }) => !direct.has(syntax.unwrap(expression))) || module.derive(strayWrites).length > 0
  );
}

export function directMentions(module: SourceModule): Set<ts.Node> {
  const { classes, functions } = module.scopes;
  return new Set([...classes, ...functions].flatMap((node) => mentionsOf(module, node)));
}

/** Which of `call` and `apply` the file may give a function as a property of its own. */
export function replacedInvokers(module: SourceModule): string[] {
  const { scopes, file } = module;
  if (!/\b(call|apply)\b/.test(file.text)) return [];
  const isDefined = (name: string): boolean =>
    module.derive(definersIn).some((each) => each.name === name && each.holder.kind !== Kind.ThisKeyword);
  const mayBeFunction = (holder: ts.Node): boolean => holder.kind !== Kind.ThisKeyword && mayBeAnything(scopes, holder);
  const isStored = (name: string): boolean =>
    !!scopes.stores
      .get(name)
      ?.some((store) => !scopes.variables.has(store) && mayBeFunction(syntax.unwrap(store.expression)));
  return ["call", "apply"].filter((name) => isDefined(name) || isStored(name));
}

/** A property that `Object.assign`, `Object.defineProperty` or their like gives to `holder`. */
export interface Definer {
  holder: ts.Node;
  name?: string;
  value?: ts.Node;
  /** It is set as by `=`, which runs a setter. */
  isAssigned: boolean;
}

export function definersIn({ scopes, file }: SourceModule): Definer[] {
  return callsIn(file).flatMap(({ expression, arguments: [target, ...rest] }) => {
    const verb = /^(?:Object|Reflect)\.(assign|set|define)/.exec(globalPath(scopes, expression) ?? "")?.[1];
    const holder = target && syntax.unwrap(target);
    if (!verb || !holder || !mayBeAnything(scopes, holder)) return [];
    const isAssigned = verb !== "define";
    const isKeyed = rest.length > 1 && verb !== "assign";
    if (isKeyed) return [{ holder, isAssigned, name: syntax.literalKey(rest[0]), value: rest[1] }];
    return rest
      .filter(ts.isObjectLiteralExpression)
      .flatMap(({ properties }) => properties)
      .map((each) => ({ holder, isAssigned, name: syntax.nameOf(each.name), value: syntax.valueOfProperty(each) }));
  });
}

/** Unless it is plainly the exports, a prototype or a new object. */
function mayBeAnything(scopes: Scopes, holder: ts.Node): boolean {
  return globalPath(scopes, holder) !== "exports" && !isPrototype(holder) && !ts.isObjectLiteralExpression(holder);
}

function isMethod(node: ts.Node): boolean {
  return syntax.isFunction(node) && !ts.isAccessor(node) && !ts.isArrowFunction(node);
}

function isLiteralValue(node: ts.Node): boolean {
  const isKeyword = [Kind.TrueKeyword, Kind.FalseKeyword, Kind.NullKeyword].includes(node.kind);
  return isKeyword || ts.isNumericLiteral(node) || ts.isStringLiteralLike(node);
}

function isPrototype(node: ts.Node): node is ts.AccessExpression {
  return isAccess(node) && accessedName(node) === "prototype";
}

function isInheritance(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.getText() === "Object.create";
}

/** What this mention of a prototype may do to it. Only what stands beside `home` surely runs before its methods do. */
function writesThrough(prototype: ts.Node, home?: ClassNode): Write[] {
  const property = accessOn(prototype);
  if (property) {
    const isLiteral = isPlainAssignment(property.parent) && isLiteralValue(property.parent.right);
    return isWritten(property)
      ? [{ name: accessedName(property), value: home && assignedBeside(property, home), isLiteral }]
      : [];
  }
  const { parent } = syntax.wrapped(prototype);
  if (ts.isBinaryExpression(parent)) return isPlainAssignment(parent) && !isPrototype(parent.left) ? [{}] : [];
  if (isInheritance(parent) || ts.isTypeOfExpression(parent)) return [];
  if (!ts.isCallExpression(parent)) return [{}];
  const [target, second, ...more] = parent.arguments;
  const callee = parent.expression.getText();
  if (target !== syntax.wrapped(prototype)) return /^(Object|Reflect)\./.test(callee) ? [] : [{}];
  if (callee === "Object.freeze") return [{ freezes: true }];
  if (/^Object\.(keys|getOwn\w+|getPrototypeOf)$/.test(callee)) return [];
  if (callee === "Object.defineProperty")
    return [{ name: second && ts.isStringLiteralLike(second) ? second.text : undefined }];
  if (!/^Object\.(assign|defineProperties)$/.test(callee) || more.length > 0) return [{}];
  const beside = home && ts.isExpressionStatement(parent.parent) && parent.parent.parent === statementList(home);
  return writesIn(second && syntax.unwrap(second), callee === "Object.assign" && !!beside);
}

function writesIn(source: ts.Node | undefined, certain: boolean): Write[] {
  if (!source || !ts.isObjectLiteralExpression(source)) return [{}];
  return source.properties.map((member) => {
    const value = syntax.valueOfProperty(member);
    return { name: syntax.nameOf(member.name), value: certain ? value : undefined, isLiteral: isLiteralValue(value) };
  });
}

/** Writes to a prototype whose class cannot be told from the mention, so that it may be any in the file. */
export function strayWrites(module: SourceModule): Write[] {
  const { scopes, file } = module;
  if (!/[pP]roto/.test(file.text)) return [];
  const direct = module.derive(directMentions);
  const isStray = (node: ts.Node): boolean => {
    if (ts.isCallExpression(node)) return /\.getPrototypeOf$/.test(globalPath(scopes, node.expression) ?? "");
    if (!isAccess(node) || isWritten(node)) return false;
    if (accessedName(node) !== "prototype") return accessedName(node) === "__proto__";
    return !direct.has(syntax.unwrap(node.expression)) && !globalPath(scopes, node);
  };
  return syntax.findAll(file, isStray).flatMap((node) => writesThrough(node));
}

/** A method runs in the scope of its class, so it must see no variable that the class does not. */
function sharesScope(method: ts.Node, node: ClassNode): boolean {
  const list = statementList(method);
  return ts.findAncestor(node, (outer) => outer === list) !== undefined;
}
