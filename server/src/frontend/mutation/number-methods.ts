// The methods that a program adds to `Number.prototype`.
import { ts } from "ts-morph";
import { groupBy } from "../../text/memo";
import type { Definition } from "../modules/entities";
import { prototypeAccess } from "../modules/hierarchy";
import type { SourceModule } from "../modules/source-module";
import { accessedName, accessOn, isWritten } from "../syntax/accesses";
import { findAll, Kind, unwrap, wrapped } from "../syntax/nodes";
import { isArithmetic, isPlainAssignment } from "../syntax/operators";

/** By name, in `module` and the files that load with it. A name that is set in any less certain way has no function. */
export function numberMethodsInSight(module: SourceModule): Map<string, Definition | undefined> {
  const all = [module, ...module.possiblePatchers()].flatMap((source) => source.derive(ownNumberMethods));
  const byName = groupBy(all, ([name]) => name);
  const methods = new Map<string, Definition | undefined>();
  for (const [name, [[, first], ...others]] of byName.has("*") ? [] : byName)
    methods.set(name, others.every(([, other]) => other && first && isSameCode(first, other)) ? first : undefined);
  return methods;
}

/** Libraries often add one helper in several files. It then does not matter which loads last. */
function isSameCode(a: Definition, b: Definition): boolean {
  const isClosed = ({ module, node }: Definition): boolean =>
    findAll(node, ts.isIdentifier).every((name) => (module.scopes.variables.get(name)?.scope.owner ?? node) === node);
  return a.node.getText() === b.node.getText() && isClosed(a) && isClosed(b);
}

function ownNumberMethods(module: SourceModule): [string, Definition | undefined][] {
  return (module.scopes.globals.get("Number") ?? []).flatMap((mention): [string, Definition | undefined][] => {
    const prototype = prototypeAccess(mention);
    const access = prototype && accessOn(prototype);
    if (!access) return prototype ? [["*", undefined]] : [];
    if (!isWritten(access)) return [];
    const { parent } = wrapped(access);
    const isSure =
      isPlainAssignment(parent) && ts.isExpressionStatement(parent.parent) && parent.parent.parent === module.file;
    const node = isSure ? unwrap(parent.right) : undefined;
    const isMethod =
      node && ts.isFunctionExpression(node) && (ts.isExternalModule(module.file) || onlyComputesWithThis(node));
    return [[accessedName(access) ?? "*", isMethod ? { module, node } : undefined]];
  });
}

/** Outside strict mode, `this` is an object that wraps the number. */
function onlyComputesWithThis(fn: ts.Node): boolean {
  return findAll(fn, ({ kind }) => kind === Kind.ThisKeyword).every((node) => isArithmetic(wrapped(node).parent));
}
