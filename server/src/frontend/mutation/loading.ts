// Which variables are told by their own definition, and which only by running the top level.
import { ts } from "ts-morph";
import { follow } from "../modules/entities";
import { mentionsOf } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { globalPath } from "../scopes/globals";
import { initialiserOf, varies } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { accessedName, accessOn, isAccess, isCalled, isConstructed, isWritten } from "../syntax/accesses";
import {
  contains,
  isFunction,
  Kind,
  type Owner,
  parametersOf,
  rootDeclaration,
  unwrap,
  wrapped,
} from "../syntax/nodes";
import { contentsOf } from "./contents";
import { depthOfVariable } from "./depth";

/** The search for writes finds none. */
export function isQuiet(module: SourceModule, variable: Variable): boolean {
  return !variable.opaque && !varies(module.scopes, variable) && module.derive(contentsOf, variable) !== "changed";
}

function mayBeChangedByImporter(module: SourceModule, variable: Variable): boolean {
  return module.root !== undefined && module.derive(contentsOf, variable) === "exported";
}

export function needsLoading(module: SourceModule, variable: Variable): boolean {
  if (!isQuiet(module, variable) || variable.kind === "parameter") return true;
  if (mayBeChangedByImporter(module, variable)) return true;
  const [declaration] = variable.declarations;
  const value =
    initialiserOf(variable) ?? (declaration && (rootDeclaration(declaration) as ts.VariableDeclaration).initializer);
  return value !== undefined && involvesState(module, value, depthOfVariable(module, variable) === Infinity);
}

/**
 * Whether evaluating it may touch something that changes, so that it matters when that is done. With `mayKeepState`, the
 * value may also be an object or a closure whose own code changes it.
 */
export function involvesState(home: SourceModule, value: ts.Node, mayKeepState: boolean): boolean {
  if (isFunction(unwrap(value)) || ts.isClassLike(unwrap(value))) return false;
  const pending = new Map([[value, home]]);
  let runsCode = false;
  for (const [root, module] of pending) {
    runsCode ||= contains(root, ts.isCallOrNewExpression);
    const touches = (node: ts.Node): boolean => {
      if (node.kind === Kind.ThisKeyword) return mayKeepState;
      const mentioned = ts.isIdentifier(node) || isAccess(node) ? module.scopes.variables.get(node) : undefined;
      const { module: source, variable } = (mentioned && follow(module, mentioned)) ?? {};
      if (!source || !variable) return false;
      const { owner } = variable.scope;
      if (source === module && owner.pos >= root.pos && owner.end <= root.end && !ts.isSourceFile(owner))
        return mayKeepState && variable.captured && !isQuiet(source, variable);
      if (mayBeChangedByImporter(source, variable)) return true;
      if (!isQuiet(source, variable) || (variable.kind === "parameter" && !argumentFor(source, variable))) return true;
      const next = initialiserOf(variable);
      if (!next) return false;
      const isGivenProperty = variable.uses.some((use) => accessOn(use) && isWritten(accessOn(use)!));
      if (isGivenProperty && depthOfVariable(source, variable) === 0) return true;
      pending.set(next, source);
      return false;
    };
    if (contains(root, touches, (node) => !runsCode && (isFunction(node) || ts.isClassLike(node)))) return true;
  }
  return false;
}

/** The module, or a function that is written inside a call there, as in `(function () { … })()`. */
export function isWrapper(owner: Owner): boolean {
  if (ts.isSourceFile(owner)) return true;
  const { parent } = wrapped(owner);
  const call = isAccess(parent) ? parent.parent : parent;
  const outer = ts.findAncestor(parent, (node) => isFunction(node) || ts.isSourceFile(node)) as Owner;
  return (ts.isFunctionExpression(owner) || ts.isArrowFunction(owner)) && ts.isCallExpression(call) && isWrapper(outer);
}

/** For a parameter of a function that is called where it is written: the global that it is given, or `"nothing"`. */
export function argumentFor(
  { scopes }: SourceModule,
  { declarations: [node] }: Variable,
): ts.Node | "nothing" | undefined {
  if (!node || !ts.isParameter(node) || node.initializer || node.dotDotDotToken || !isCalled(node.parent))
    return undefined;
  const { arguments: args } = wrapped(node.parent).parent as ts.CallExpression;
  if (scopes.variables.get(node.parent)?.uses.length || args.some(ts.isSpreadElement)) return undefined;
  const argument = args[parametersOf(node.parent).indexOf(node)];
  return !argument
    ? "nothing"
    : ts.isIdentifier(argument) && argument.text !== "arguments" && globalPath(scopes, argument)
      ? argument
      : undefined;
}

/** Whether the program treats this function as more than something to call. */
export function isUsedAsObject(module: SourceModule, node: ts.Node): boolean {
  const isOwnMember = (access?: ts.AccessExpression): boolean =>
    !!access && !/^(call|apply|bind)$/.test(accessedName(access) ?? "");
  return mentionsOf(module, node).some((use) => isConstructed(use) || isOwnMember(accessOn(use)));
}
