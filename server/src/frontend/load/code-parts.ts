// What the search for later writes reads off a piece of code: its nodes, its bodies and the variables that it names.
import type { Expression } from "../../ir/expression";
import type { Binding, ClassIR, FunctionIR, Member } from "../../ir/program";
import type { Statement } from "../../ir/statement";
import { type Node, nodesIn } from "../../ir/walk";
import { memo } from "../../text/memo";
import { LoadedObject } from "./memory";

/** Each part before the whole. */
const orders = new WeakMap<object, Node[]>();

export function inOrder(key: object, statements: () => readonly Statement[]): Node[] {
  return memo(orders, key, () => statements().flatMap((statement) => nodesIn(statement).reverse()));
}

export function nameIn(key: Expression): string | undefined {
  return key.kind === "literal" ? String(key.value) : undefined;
}

/** `Reflect` is not run, but is no code out of sight either: the search for writes must see such a call. */
export function isReflectiveWrite(callee: Expression): boolean {
  if (callee.kind !== "member" || callee.object.kind !== "global") return false;
  return callee.object.name === "Reflect" && /^(set|define|delete)/.test(nameIn(callee.key) ?? "");
}

/** The variable that `x` or `m.x` stands for, where `m` is a namespace. */
export function namedBy(node: Expression): Binding | undefined {
  if (node.kind !== "member") return node.kind === "variable" ? node.binding : undefined;
  const [holder, name] = [namedBy(node.object), nameIn(node.key)];
  return holder && name !== undefined ? namespaceIn(holder)?.member(name) : undefined;
}

export function namespaceIn(binding: Binding): (Expression & { kind: "namespace" }) | undefined {
  const definition = binding.isNamespace ? (binding.original ?? binding).definition?.() : undefined;
  return definition?.kind === "namespace" ? definition : undefined;
}

/** For a class, its constructors and the initialisers of its fields. */
export function bodiesOf(target: LoadedObject | FunctionIR): FunctionIR[] {
  if (!(target instanceof LoadedObject)) return [target];
  if (target.code?.fn) return [target.code.fn];
  const classes = target.code ? target.chain().flatMap(({ code }) => code?.class ?? []) : [];
  return classes.flatMap(({ construct, initialiseFields }) => [construct?.() ?? [], initialiseFields?.() ?? []].flat());
}

export function methodsOf({ declared, construct, initialiseFields }: ClassIR): [string, FunctionIR][] {
  const { members, statics } = declared?.() ?? {};
  const lazily = [
    ...(members ?? []),
    ["", { method: construct, getter: initialiseFields }] as [string, Partial<Member>],
  ];
  return [
    ...lazily.flatMap(([name, { method, getter, setter }]) =>
      [method, getter, setter].flatMap((fn): [string, FunctionIR][] => (fn ? [[name, fn()]] : [])),
    ),
    ...[...(statics ?? [])].flatMap(([name, value]): [string, FunctionIR][] =>
      value.kind === "function" ? [[name, value.function]] : [],
    ),
  ];
}

export function bindingsIn(node: Node): Binding[] {
  if (node.kind === "variable" || node.kind === "assign") return [node.binding];
  if (node.kind === "class") return methodsOf(node.class).flatMap(([, fn]) => fn.captures);
  return node.kind === "function" ? node.function.captures : node.kind === "unsupported" ? node.assigns : [];
}
