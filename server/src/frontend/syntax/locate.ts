import { ts } from "ts-morph";
import { Kind } from "./nodes";

/** A place between two children of a node. */
export interface Gap {
  parent: ts.Node;
  previous?: ts.Node;
  next?: ts.Node;
}

/** The innermost node that begins before `offset` and ends after it, and its children before and after it. */
export function locate(file: ts.SourceFile, offset: number): Gap {
  for (let parent: ts.Node = file; ;) {
    let previous: ts.Node | undefined;
    const next = ts.forEachChild(
      parent,
      (child) => (child.end > offset ? child : void (previous = child)),
      (children) => {
        const index = firstEndingAfter(children, offset);
        previous = children[index - 1] ?? previous;
        return children[index] as ts.Node | undefined;
      },
    );
    if (!next || next.kind === Kind.EndOfFileToken) return { parent, previous };
    if (next.getStart(file) >= offset) return { parent, previous, next };
    parent = next;
  }
}

function firstEndingAfter(nodes: readonly ts.Node[], offset: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle].end > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}
