// The parts of a statement or an expression.
import type { Expression } from "./expression";
import type { Statement } from "./statement";

export type Node = Expression | Statement;

/** In the order that they run. The inside of a function or class is no part of the code that makes it. */
export function childrenOf(node: Node): Node[] {
  return partsOf(node).filter((part) => part !== undefined);
}

function partsOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "text":
      return node.parts;
    case "arithmetic":
    case "unsupported":
      return node.operands;
    case "compare":
    case "logical":
    case "inspect":
      return [node.left, node.right];
    case "absolute":
    case "fold":
    case "not":
    case "typeof":
    case "suspend":
      return [node.operand];
    case "conditional":
    case "if":
      return [node.test, node.whenTrue, node.whenFalse];
    case "default":
      return [node.value, node.fallback];
    case "sequence":
      return node.expressions;
    case "assign":
    case "return":
    case "throw":
      return [node.value];
    case "member":
      return [node.object, node.key];
    case "store":
      return [node.object, node.key, node.value];
    case "array":
      return node.elements.map(({ value }) => value);
    case "object":
      return node.properties.flatMap((each) => (each.kind === "field" ? [each.key, each.value] : [each.value]));
    case "call":
      return [node.callee, node.receiver, ...node.arguments.map(({ value }) => value), node.onYield?.body];
    case "new":
      return [node.callee, ...node.arguments.map(({ value }) => value)];
    case "super":
      return node.arguments.map(({ value }) => value);
    case "evaluate":
      return [node.expression];
    case "block":
      return node.body;
    case "loop":
      return [node.test, node.body, node.update];
    case "try":
      return [node.body, node.handler, node.finalizer];
    default:
      return [];
  }
}

/** `root` and all under it, each part after the whole. It does not recurse, as a chain of sums may be very long. */
export function nodesIn(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}
