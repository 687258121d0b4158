// Classes as syntax shows them: their variables, ancestors and members.
import { ts } from "ts-morph";
import { isIndex } from "../../ir/keys";
import { initialiserOf } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { accessedName, accessOn, isWritten } from "../syntax/accesses";
import { type ClassNode, isFunction, isStatic, nameOf, parentClassOf, unwrap, wrapped } from "../syntax/nodes";
import { isPlainAssignment } from "../syntax/operators";
import { type Definition, definitionOf } from "./entities";
import type { SourceModule } from "./source-module";

export interface ClassDefinition {
  module: SourceModule;
  node: ClassNode;
}

/** The variable that holds this function or class from its declaration on. */
export function holderOf({ scopes }: SourceModule, node: ts.Node): Variable | undefined {
  const declared = ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
  const variable = scopes.variables.get(declared ? node : wrapped(node).parent);
  const value = variable && initialiserOf(variable);
  return value && unwrap(value) === node ? variable : undefined;
}

/** Every mention of a function or class, by its variable or by its own name. */
export function mentionsOf(module: SourceModule, node: ts.Node): ts.Node[] {
  return [...new Set([holderOf(module, node), module.scopes.variables.get(node)])].flatMap(
    (variable) => variable?.uses ?? [],
  );
}

/** The variable of a plain function whose `prototype` the program fills. */
export function constructorVariable(module: SourceModule, node: ts.Node): Variable | undefined {
  if (!ts.isFunctionDeclaration(node) && !ts.isFunctionExpression(node)) return undefined;
  const variable = holderOf(module, node);
  return variable && !variable.reassigned && variable.uses.some(prototypeAccess) ? variable : undefined;
}

export function prototypeAccess(use: ts.Node): ts.AccessExpression | undefined {
  const access = accessOn(use);
  return access && accessedName(access) === "prototype" ? access : undefined;
}

export function asClass({ module, node }: Definition): ClassDefinition | undefined {
  return ts.isClassLike(node) || constructorVariable(module, node) ? { module, node: node as ClassNode } : undefined;
}

/** Nearest first, as far as they can be found. */
export function ancestorsOf(module: SourceModule, node: ClassNode): ClassDefinition[] {
  const line = [{ module, node }];
  for (const child of line) {
    const heritage = ts.isClassLike(child.node) && parentClassOf(child.node);
    const parent = heritage && asClass(definitionOf(child.module, heritage));
    if (parent && !line.some((each) => each.node === parent.node)) line.push(parent);
  }
  return line.slice(1);
}

/** Whether it may replace what the analyses read directly: an element, or a collection's length or iterator. */
export function isUnusualArray(module: SourceModule, node: ClassNode): boolean {
  if (!ts.isClassLike(node)) return false;
  const members = node.members.filter((member) => !isStatic(member));
  if (members.some((member) => isFunction(member) && isIndex(nameOf(member.name) ?? ""))) return true;
  const replaces = ({ name }: ts.ClassElement): boolean =>
    !!name &&
    (nameOf(name) ?? "length") === "length" &&
    !/^\[\s*Symbol\.(?!iterator|isConcatSpreadable)\w+\s*\]$/.test(name.getText());
  const mayReplace = (prototype: ts.Node): boolean => {
    const access = accessOn(prototype);
    return !access || (isWritten(access) && /^(length|__proto__|\d+)$/.test(accessedName(access) ?? "length"));
  };
  const prototypes = mentionsOf(module, node).flatMap((use) => prototypeAccess(use) ?? []);
  return (members.some(replaces) || prototypes.some(mayReplace)) && extendsCollection(module, node);
}

export function extendsCollection(module: SourceModule, node: ClassNode): boolean {
  const last = ancestorsOf(module, node).at(-1) ?? { module, node };
  const heritage = ts.isClassLike(last.node) && parentClassOf(last.node);
  return !!heritage && /(Array|Map|Set)$/.test(definitionOf(last.module, heritage).node.getText());
}

export function statementList(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (outer) => ts.isBlock(outer) || ts.isSourceFile(outer) || ts.isModuleBlock(outer),
  );
}

/** The value of `target = value`, where that is a statement in the same list as the class. */
export function assignedBeside(target: ts.Node, node: ClassNode): ts.Node | undefined {
  const { parent } = target;
  const beside =
    isPlainAssignment(parent) &&
    ts.isExpressionStatement(parent.parent) &&
    parent.parent.parent === statementList(node);
  return beside ? unwrap(parent.right) : undefined;
}

export function declaresMember(node: ts.ClassLikeDeclaration, name: string): boolean {
  return node.members.some((member) => {
    if (ts.isConstructorDeclaration(member))
      return member.parameters.some((parameter) => parameter.modifiers && nameOf(parameter.name) === name);
    return !isStatic(member) && member.name !== undefined && (nameOf(member.name) ?? name) === name;
  });
}

/** Whether its text has the name of this well-known symbol. */
export function namesSymbol({ file }: SourceModule, symbol: string): boolean {
  return file.text.includes(symbol);
}

/** Whether it is a class's `static [Symbol.hasInstance]`. */
export function isInstanceHook(member: ts.Node): boolean {
  const { name } = member as ts.ClassElement;
  return isStatic(member) && !!name && /^\[\s*Symbol\.hasInstance\s*\]$/.test(name.getText());
}

/** As a static member, or by `Object.defineProperty` on its name. */
export function declaresInstanceHook(module: SourceModule, node: ClassNode): boolean {
  if (!module.derive(namesSymbol, "hasInstance")) return false;
  return (ts.isClassLike(node) && node.members.some(isInstanceHook)) || mentionsOf(module, node).some(getsInstanceHook);
}

/** Whether it is `C` in `Object.defineProperty(C, Symbol.hasInstance, …)`. */
export function getsInstanceHook(use: ts.Node): boolean {
  const { parent } = use;
  return (
    ts.isCallExpression(parent) &&
    parent.expression.getText() === "Object.defineProperty" &&
    parent.arguments[0] === use &&
    parent.arguments[1]?.getText() === "Symbol.hasInstance"
  );
}

/** The key of a member. A subclass's `#x` is not its parent's. */
export function memberKey(module: SourceModule, name: ts.PropertyName | undefined): string | undefined {
  return name && ts.isPrivateIdentifier(name) ? privateKey(module, name, name.text) : nameOf(name);
}

export function privateKey(module: SourceModule, place: ts.Node, name: string): string {
  const declares = (node: ts.Node): node is ts.ClassLikeDeclaration =>
    ts.isClassLike(node) && node.members.some((member) => nameOf(member.name) === name);
  const home = ts.findAncestor(place, declares);
  const namesakes = home ? ancestorsOf(module, home).filter(({ node }) => declares(node)).length : 0;
  return name + "'".repeat(namesakes);
}
