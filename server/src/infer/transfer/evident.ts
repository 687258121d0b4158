// What an expression evidently gives, told without running it.
import type { Expression, Property } from "../../ir/expression";
import type { Binding, FunctionIR } from "../../ir/program";
import { type Node, nodesIn } from "../../ir/walk";

export function nodesOf({ prologue, body }: FunctionIR): Node[] {
  return [...prologue, ...(body ? [body] : [])].flatMap(nodesIn);
}

/** What a variable always holds, where its definition tells. Any other expression stands for itself. */
export function resolved(node: Expression): Expression | undefined {
  return node.kind === "variable" ? definitionOf(node.binding) : node;
}

function definitionOf(binding: Binding): Expression | undefined {
  return binding.reassigned || binding.isExposed || binding.loaded?.() ? undefined : binding.definition?.();
}

/** `Intl.NumberFormat`, where it is a path from a name that nothing declares. */
export function builtInPath(node: Expression): string | undefined {
  if (node.kind === "global") return node.name;
  if (node.kind !== "member" || node.key.kind !== "literal" || node.object.kind !== "global") return undefined;
  return `${node.object.name}.${node.key.value}`;
}

/** Whether it always holds a primitive, or an array of them. */
export function isPlainConstant(binding: Binding): boolean {
  const isPrimitive = ({ kind }: Expression): boolean => ["number", "literal", "text", "arithmetic"].includes(kind);
  const value = definitionOf(binding);
  if (value?.kind !== "array") return !!value && isPrimitive(value);
  return binding.contents?.() === "fixed" && value.elements.every((each) => !each.spread && isPrimitive(each.value));
}

/** The function that a call of `callee` runs, unless that takes `this` from where it was made. */
export function functionIn(callee: Expression): FunctionIR | undefined {
  const made = resolved(callee);
  return made?.kind === "function" && !(made.function.arrow && made.function.usesThis) ? made.function : undefined;
}

/** Whether it returns only object literals, with nothing under these names but functions that are written there. */
export function returnsOwnMethods(fn: FunctionIR, names: readonly string[]): boolean {
  const isInSight = (each: Property): boolean =>
    each.kind === "field" &&
    each.key.kind === "literal" &&
    (each.value.kind === "function" || !names.includes(String(each.key.value)));
  return nodesOf(fn).every(
    (node) => node.kind !== "return" || (node.value?.kind === "object" && node.value.properties.every(isInSight)),
  );
}

/** The variables of `fn` that only ever hold an array or an object that this run of it made, each with that literal. */
export function newObjectsOf(fn: FunctionIR, callers: readonly FunctionIR[] = []): Map<Binding, Expression> {
  const found = new Map<Binding, Expression>();
  for (const node of nodesOf(fn)) {
    const literal =
      node.kind === "assign" && node.nameSpan && !node.binding.reassigned && literalOf(node.value, [...callers, fn]);
    if (literal) found.set(node.binding, literal);
  }
  return found;
}

/** The literal that makes its value, be that in a function that it calls and that has one `return`. */
function literalOf(value: Expression, callers: readonly FunctionIR[]): Expression | undefined {
  if (value.kind === "array" || value.kind === "object") return value;
  const fn = value.kind === "call" && functionIn(value.callee);
  if (!fn || fn.deferred || callers.includes(fn)) return undefined;
  const [only, other] = nodesOf(fn).filter((node) => node.kind === "return");
  if (other || !only?.value) return undefined;
  return only.value.kind === "variable"
    ? newObjectsOf(fn, callers).get(only.value.binding)
    : literalOf(only.value, [...callers, fn]);
}
