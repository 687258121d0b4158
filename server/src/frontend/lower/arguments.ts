// The `arguments` object, by way of a rest parameter that the source does not write.
import type { ts } from "ts-morph";
import type { Expression } from "../../ir/expression";
import type { Parameter } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { memo } from "../base/memo";
import { evaluate, read, unsupported } from "../emit/build";
import type { Context } from "../emit/context";
import type { SourceModule } from "../modules/source-module";
import { onlyReadsArguments } from "../scopes/resolve";
import { arrayOf, UNDECLARED } from "../shapes/algebra";
import { accessedName, accessOn } from "../syntax/accesses";
import { type FunctionNode, isFunction, parametersOf, thisContainer } from "../syntax/nodes";

function mentionsByFunction({ scopes }: SourceModule): Map<ts.Node, ts.Node[]> {
  const table = new Map<ts.Node, ts.Node[]>();
  for (const mention of scopes.globals.get("arguments") ?? [])
    memo(table, thisContainer(mention), () => []).push(mention);
  return table;
}

function mentionsIn(module: SourceModule, fn: ts.Node): ts.Node[] {
  return module.derive(mentionsByFunction).get(fn) ?? [];
}

/** With no parameters to stand for, and nothing but reads, it is as good as an array. */
function isModelled(module: SourceModule, fn: FunctionNode): boolean {
  return parametersOf(fn).length === 0 && mentionsIn(module, fn).every(onlyReadsArguments);
}

function reachesValues(module: SourceModule, fn: FunctionNode): boolean {
  return mentionsIn(module, fn).some(
    (mention) => !onlyReadsArguments(mention) || accessedName(accessOn(mention)!) !== "length",
  );
}

/** The parameter that takes the arguments which only `arguments` can reach, if there is a need for one. */
export function surplusParameter(module: SourceModule, fn: FunctionNode): Parameter | undefined {
  const [mention] = mentionsIn(module, fn);
  if (!mention || fn.parameters.at(-1)?.dotDotDotToken || !(isModelled(module, fn) || reachesValues(module, fn)))
    return undefined;
  const binding = {
    name: "arguments",
    span: module.span(mention),
    reassigned: false,
    owner: () => module.functionOf(fn),
  };
  return { binding, shape: arrayOf(() => UNDECLARED), rest: true };
}

/** Where it is not modelled, whatever was passed is in unknown hands from the start. */
export function exposeArguments(context: Context, fn: FunctionNode, parameters: Parameter[]): Statement[] {
  const { module } = context;
  if (isModelled(module, fn) || !reachesValues(module, fn)) return [];
  const span = context.span(mentionsIn(module, fn)[0]);
  return [
    evaluate(
      unsupported(
        span,
        "`arguments`",
        parameters.map(({ binding }) => read(span, binding)),
      ),
    ),
  ];
}

export function lowerArgumentsObject(context: Context, node: ts.Identifier): Expression {
  const { module } = context;
  const span = context.span(node);
  const fn = thisContainer(node);
  if (!isFunction(fn) || !(isModelled(module, fn) || reachesValues(module, fn)))
    return unsupported(span, "`arguments`");
  const bindings = module.functionOf(fn).parameters.map(({ binding }) => binding);
  if (fn !== context.owner) for (const binding of bindings) context.captures.add(binding);
  const values = bindings.map((binding) => read(span, binding));
  return isModelled(module, fn) ? values[0] : unsupported(span, "`arguments`", values);
}
