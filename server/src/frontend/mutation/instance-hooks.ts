// What a file may do with `Symbol.hasInstance`.
import { ts } from "ts-morph";
import { definitionOf } from "../modules/entities";
import { getsInstanceHook, isInstanceHook, mentionsOf, namesSymbol } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { globalPath } from "../scopes/globals";
import { accessedName, accessOn, isAccess, isCalled, isWritten } from "../syntax/accesses";
import { findAll, isFunction, Kind, nameOf, wrapped } from "../syntax/nodes";

/** It may be put on any class. */
export const INSTANCE_HOOK = "Symbol.hasInstance";
/** It is put on an object or a function that the file itself makes, other than as a static member. */
export const OBJECT_HOOK = "{ Symbol.hasInstance }";

export function instanceHooksIn(module: SourceModule): string[] {
  return module.derive(mentionsOfHook).flatMap((mention) => hookMadeBy(module, mention) ?? []);
}

export function mayMeanInstanceHook(module: SourceModule): boolean {
  return module.derive(mentionsOfHook).length > 0;
}

/** The word may also be the name of an ordinary member. */
function mentionsOfHook(module: SourceModule): ts.Node[] {
  if (!module.derive(namesSymbol, "hasInstance")) return [];
  const hasLooseSymbol = module.scopes.globals.get("Symbol")?.some((use) => {
    const access = accessOn(use);
    return access ? accessedName(access) === undefined : !isCalled(use) && !ts.isTypeOfExpression(use.parent);
  });
  const mayBeSymbol = (holder: ts.Node): boolean => {
    const { module: home, node } = definitionOf(module, holder);
    return globalPath(home.scopes, node) === "Symbol" || [holder, node].some((each) => /Symbol$/.test(each.getText()));
  };
  return findAll(module.file, (node) => nameOf(node) === "hasInstance").flatMap((word) => {
    const { parent } = word;
    if (ts.findAncestor(word, ts.isInterfaceDeclaration)) return [];
    if (isAccess(parent) && parent.expression !== word)
      return hasLooseSymbol || mayBeSymbol(parent.expression) ? [parent] : [];
    // A helper may look the symbol up by its name.
    const isPassed = ts.isStringLiteralLike(word) && ts.isCallExpression(parent);
    return hasLooseSymbol || isPassed || ts.isBindingElement(parent) ? [word] : [];
  });
}

function hookMadeBy(module: SourceModule, mention: ts.Node): string | undefined {
  if (!isAccess(mention)) return INSTANCE_HOOK;
  const symbol = wrapped(mention);
  const { parent } = symbol;
  if (ts.isComputedPropertyName(parent)) {
    const member = parent.parent;
    if (isInstanceHook(member)) return undefined;
    // A field could be a descriptor for `Object.defineProperties`.
    return ts.isMethodDeclaration(member) && ts.isObjectLiteralExpression(member.parent) ? OBJECT_HOOK : INSTANCE_HOOK;
  }
  if (ts.isElementAccessExpression(parent)) return isWritten(parent) ? INSTANCE_HOOK : undefined;
  if (ts.isCallExpression(parent) && parent.arguments[1] === symbol && getsInstanceHook(parent.arguments[0])) {
    const { module: home, node } = definitionOf(module, parent.arguments[0]);
    const isOwn = home === module && (ts.isClassLike(node) || isFunction(node));
    return isOwn && mentionsOf(module, node).includes(parent.arguments[0]) ? OBJECT_HOOK : INSTANCE_HOOK;
  }
  return isOnlyTested(symbol) ? undefined : INSTANCE_HOOK;
}

function isOnlyTested(value: ts.Node): boolean {
  const { parent } = wrapped(value);
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === Kind.AmpersandAmpersandToken)
    return parent.left === wrapped(value) || isOnlyTested(parent);
  return ts.isIfStatement(parent) || ts.isTypeOfExpression(parent) || ts.isPrefixUnaryExpression(parent);
}
