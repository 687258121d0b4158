// The `arguments` object. Where it is only read, an array of the arguments does as well.
import { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Binding, Parameter } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { groupBy } from "../../text/memo";
import type { Span } from "../../text/span";
import { evaluate, newBinding, read, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import type { SourceModule } from "../modules/source-module";
import { onlyReadsArguments } from "../scopes/resolve";
import { arrayOf, UNDECLARED } from "../shapes/algebra";
import { accessedName, accessOn } from "../syntax/accesses";
import { type FunctionNode, isFunction, parametersOf, thisContainer } from "../syntax/nodes";

function mentionsByFunction({ scopes }: SourceModule): Map<ts.Node, ts.Node[]> {
  return groupBy(scopes.globals.get("arguments") ?? [], thisContainer);
}

/** Whether `fn` uses `arguments` in a way that is modelled, if it uses it at all, and where it first does. */
function usageIn(module: SourceModule, fn: FunctionNode): { modelled: boolean; span: Span } | undefined {
  const mentions = module.derive(mentionsByFunction).get(fn);
  if (!mentions) return undefined;
  const onlyCounts = mentions.every((mention) => accessOn(mention) && accessedName(accessOn(mention)!) === "length");
  // Outside strict mode, assigning to a parameter changes its element too.
  const isLinked =
    !ts.isExternalModule(module.file) &&
    [...module.scopes.opened.get(fn)!.variables.values()].some(({ reassigned }) => reassigned);
  return { modelled: mentions.every(onlyReadsArguments) && (onlyCounts || !isLinked), span: module.span(mentions[0]) };
}

export function argumentsObjectOf(module: SourceModule, fn: FunctionNode): Binding | undefined {
  const usage = usageIn(module, fn);
  return usage?.modelled && parametersOf(fn).length > 0 ? newBinding(module, fn, "(arguments)", usage.span) : undefined;
}

/** A rest parameter that the source does not write, for the arguments that no other binding holds. */
export function surplusParameter(module: SourceModule, fn: FunctionNode): Parameter | undefined {
  const usage = usageIn(module, fn);
  if (!usage || fn.parameters.at(-1)?.dotDotDotToken || module.derive(argumentsObjectOf, fn)) return undefined;
  return { binding: newBinding(module, fn, "arguments", usage.span), shape: arrayOf(() => UNDECLARED), rest: true };
}

/** Where it is not modelled, whatever was passed escapes on entry. */
export function exposeArguments({ module }: Context, fn: FunctionNode, parameters: Parameter[]): Statement[] {
  const usage = usageIn(module, fn);
  if (!usage || usage.modelled) return [];
  const values = parameters.map(({ binding }) => read(usage.span, binding));
  return [evaluate(unsupported(usage.span, "`arguments`", values))];
}

export function lowerArgumentsObject(context: Context, node: ts.Identifier): Expression {
  const span = context.span(node);
  const fn = thisContainer(node);
  const usage = isFunction(fn) && usageIn(context.module, fn);
  if (!usage) return unsupported(span, "`arguments`");
  const { argumentsObject, parameters } = context.module.functionOf(fn);
  const bindings = argumentsObject ? [argumentsObject] : parameters.map(({ binding }) => binding);
  if (fn !== context.owner) for (const binding of bindings) context.captures.add(binding);
  const values = bindings.map((binding) => read(span, binding));
  return usage.modelled ? values[0] : unsupported(span, "`arguments`", values);
}
