// A static member, or that of a namespace, is analysed from its definition, outside the state of the code around it.
// Its writes to that code's variables would be missed, so those variables become unknown where the member is declared.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import { unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import type { SourceModule } from "../modules/source-module";
import type { Variable } from "../scopes/scopes";
import { findAll, rootDeclaration } from "../syntax/nodes";

export function havocReachedBy(context: Context, members: readonly ts.Node[], what: string): Expression[] {
  const { module } = context;
  const reached = new Set(members.flatMap((member) => module.derive(outerVariablesOf, member)));
  for (const { declarations, kind } of reached) {
    if (kind === "parameter" || kind === "import") continue;
    for (const declaration of declarations)
      for (const next of module.derive(outerVariablesOf, rootDeclaration(declaration))) reached.add(next);
  }
  const isInSight = ({ scope }: Variable): boolean =>
    ts.findAncestor(context.owner, (outer) => outer === scope.owner) !== undefined;
  const assigns = [...reached]
    .filter((variable) => isInSight(variable) && mayChange(module, variable))
    .map((variable) => context.mention(variable));
  return assigns.length > 0
    ? [unsupported(context.span(members[0]), `a variable that ${what} can change`, [], assigns)]
    : [];
}

function mayChange(module: SourceModule, variable: Variable): boolean {
  if (variable.kind === "import") return false;
  const { reassigned, definition, contents } = module.bindingOf(variable);
  return reassigned || !definition || contents?.() === "changed";
}

function outerVariablesOf({ scopes }: SourceModule, node: ts.Node): Variable[] {
  const isInner = ({ scope: { owner } }: Variable): boolean =>
    owner.pos >= node.pos && owner.end <= node.end && !ts.isSourceFile(owner);
  const mentioned = findAll(node, (inner) => scopes.variables.has(inner)).map((inner) => scopes.variables.get(inner)!);
  return [...new Set(mentioned)].filter((variable) => !isInner(variable));
}
