// The `arguments` object, by way of a rest parameter that the source does not write.
import type { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Parameter } from "../../ir/program";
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

/**
 * How `fn` uses `arguments`, if it reaches the values at all, and where it first does. With nothing but reads, and no
 * parameters that the elements stand for, it is modelled as an array.
 */
function usageIn(module: SourceModule, fn: FunctionNode): { modelled: boolean; span: Span } | undefined {
  const mentions = module.derive(mentionsByFunction).get(fn);
  if (!mentions) return undefined;
  const onlyReads = mentions.every(onlyReadsArguments);
  const modelled = onlyReads && parametersOf(fn).length === 0;
  const onlyCounts = onlyReads && mentions.every((mention) => accessedName(accessOn(mention)!) === "length");
  return modelled || !onlyCounts ? { modelled, span: module.span(mentions[0]) } : undefined;
}

/** The parameter that takes the arguments which only `arguments` can reach, if there is a need for one. */
export function surplusParameter(module: SourceModule, fn: FunctionNode): Parameter | undefined {
  const usage = usageIn(module, fn);
  if (!usage || fn.parameters.at(-1)?.dotDotDotToken) return undefined;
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
  const bindings = context.module.functionOf(fn).parameters.map(({ binding }) => binding);
  if (fn !== context.owner) for (const binding of bindings) context.captures.add(binding);
  const values = bindings.map((binding) => read(span, binding));
  return usage.modelled ? values[0] : unsupported(span, "`arguments`", values);
}
