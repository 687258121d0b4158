// Whether a class, namespace or enum goes where its members could be written under names that cannot be told.
import { ts } from "ts-morph";
import { asClass } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { initialiserOf } from "../scopes/initialisers";
import type { Variable } from "../scopes/scopes";
import { accessedName, accessOn, isCalled, isWritten } from "../syntax/accesses";
import { isStatic, nameOf, unwrap, wrapped } from "../syntax/nodes";
import { contentsAt } from "./contents";
import { depthOf, depthOfVariable } from "./depth";

export const MUTATES = /\b(?:Object\.(?:assign|defineProp|setProto)|Reflect\.(?:set|de))/;

export const WRITING_METHODS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;

export function mayBeRewritten(module: SourceModule, mentions: ts.Node[]): boolean {
  return mentions.some((mention) => {
    const access = accessOn(mention);
    if (access) return accessedName(access) === undefined && isWritten(access);
    return isHandedOver(mention) && (module.scopes.stores.has("*") || MUTATES.test(module.file.text));
  });
}

/** As an argument, or to another variable. Exporting it, or using it as a class, is neither. */
export function isHandedOver(mention: ts.Node): boolean {
  const value = wrapped(mention);
  const { parent } = value;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== value;
  return (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) || ts.isArrayLiteralExpression(parent);
}

/** Whether `mentions`, in a module that imports this class, enum or namespace from `home`, change what it holds. */
export function changesMembers(
  module: SourceModule,
  home: SourceModule,
  variable: Variable,
  mentions: ts.Node[],
): boolean {
  const value = initialiserOf(variable);
  const made = value && asClass({ module: home, node: unwrap(value) });
  if (!made && !variable.members) return false;
  const depthOfMember = (name: string | undefined): number => {
    const inner = variable.members?.variables.get(name ?? "");
    if (inner) return depthOfVariable(home, inner);
    const field =
      made && ts.isClassLike(made.node)
        ? made.node.members.find((member) => isStatic(member) && nameOf(member.name) === name)
        : undefined;
    if (!field) return variable.kind === "enum" || name === "prototype" ? 0 : Infinity;
    return depthOf(home, (field as ts.PropertyDeclaration).initializer ?? field);
  };
  const changes = (access: ts.AccessExpression | undefined): boolean =>
    !!access &&
    (isWritten(access) ||
      (!isCalled(access) && contentsAt(module, [access], depthOfMember(accessedName(access))) === "changed"));
  return mayBeRewritten(module, mentions) || mentions.map(accessOn).some(changes);
}
