// An input as plain data, from which any analysis can make one that stands for it.
import type { Shape } from "../../ir/shape";
import { mentions, type Polynomial, type Quantity } from "../../rules/polynomial";
import { recentFacts } from "../../rules/prover";
import { memo } from "../../text/memo";
import { constantIndex } from "../domain/indices";
import { type Constraint, Input } from "../domain/input";
import type { Part } from "../domain/objects";
import { DEEPEST_COPY } from "../domain/tuning";
import type { HeapContext } from "./heap";
import { unknownIndex } from "./indices";
import { numberAt, quantityOf } from "./input-numbers";

export interface InputCopy {
  readonly shape: Shape;
  readonly constraints: readonly (readonly [path: Part[], Constraint])[];
}

/** What code did with one part of a copy. Each of `numbers` has `undefined` for an index that is no constant. */
export interface Use {
  readonly path: Part[];
  readonly usedAsNumber: boolean;
  readonly numbers: readonly { readonly indices: (number | undefined)[]; readonly quantity?: Quantity }[];
}

/** Nothing where more is known of it here than its type and its ranges say, since a copy would lose that. */
export function copyOf({ state, heap, options }: HeapContext, root: Input): InputCopy | undefined {
  const [parts, facts] = [root.descendants(), recentFacts(state.facts)];
  const isKnownBetter = (input: Input): boolean =>
    input.isTestedIn(state) ||
    heap.inputs.elementPreconditions.has(input) ||
    [...input.leaves.values()].some(({ leaf }) => {
      const quantity = quantityOf(leaf);
      return state.judge(leaf).computed !== leaf.given.computed || facts.some((f) => quantity && mentions(f, quantity));
    });
  const isPortable = ({ indices, rp, ap }: Constraint): boolean =>
    !rp?.growth && !ap?.growth && indices.every((index) => !index || index.constant !== undefined);
  const isAsPassed = !root.outside && heap.unknownCalls + heap.inputs.written.size === 0;
  if (!isAsPassed || options.nonArrays || parts.some(isKnownBetter)) return undefined;
  const constraints = parts.flatMap((input) => input.constraints.map((each) => [input.parts, each] as const));
  const shape = prunedShapeOf(root);
  return constraints.every(([, each]) => isPortable(each)) ? { shape, constraints } : undefined;
}

export function fromCopy(cx: HeapContext, { shape, constraints }: InputCopy): Input {
  const root = new Input(shape, "(copy)", undefined, undefined, cx.terms.nextId());
  for (const [path, constraint] of constraints) root.under(path).constraints.push(constraint);
  return root;
}

/** Whether a copy of its root still says what this part is. */
export function survivesCopying({ root, parts }: Input): boolean {
  let copy = new Input(prunedShapeOf(root), "(copy)");
  return parts.every((part) => copy.shape !== ANYTHING && (copy = copy.child(part)).shape !== ANYTHING);
}

function prunedShapeOf({ shape }: Input): Shape {
  return memo(PRUNED, shape, () => pruned(shape, 0));
}

const PRUNED = new WeakMap<Shape, Shape>();
const ANYTHING: Shape = { kind: "other", name: "unknown", optional: true };

/** A shape that covers `shape`, with every part worked out and listed, so that two with the same JSON are the same. */
function pruned(shape: Shape, depth: number): Shape & { parts?: unknown } {
  if (shape.kind !== "array" && shape.kind !== "object") return shape;
  // Beside an index signature, a member that is not listed may have a type of its own.
  if (depth === DEEPEST_COPY || (shape.kind === "object" && shape.unsettled)) return ANYTHING;
  const made = shape.class?.();
  const maker = made && (() => made);
  if (shape.kind === "array") {
    const [element, items] = [pruned(shape.element(), depth + 1), shape.items?.()];
    if (items?.some(({ kind }) => kind !== "number")) return ANYTHING;
    return {
      ...shape,
      element: () => element,
      items: items && (() => items),
      class: maker,
      parts: [element, items, { made }],
    };
  }
  // No field is named "", so that has the shape of all that are not listed.
  const names = shape.fieldNames();
  const fields = new Map(["", ...names].map((name) => [name, pruned(shape.field(name), depth + 1)]));
  const field = (name: string): Shape => fields.get(name) ?? fields.get("")!;
  return { ...shape, field, fieldNames: () => names, class: maker, parts: [[...fields], { made }] };
}

export function usesOf(copy: Input): Use[] {
  return copy.descendants().map(({ parts, usedAsNumber, leaves }) => ({
    path: parts,
    usedAsNumber,
    numbers: [...leaves.values()].map(({ leaf, indices }) => ({
      indices: indices.map(({ constant }) => constant),
      quantity: quantityOf(leaf),
    })),
  }));
}

/** Does to `root` what was done to its copy, as its use tells what it is. Gives its form for each quantity of the copy. */
export function repeatUses(cx: HeapContext, root: Input, uses: readonly Use[]): [Quantity, Polynomial | undefined][] {
  return uses.flatMap(({ path, usedAsNumber, numbers }) => {
    const input = root.under(path);
    input.usedAsNumber ||= usedAsNumber;
    return numbers.flatMap(({ indices, quantity }): [Quantity, Polynomial | undefined][] => {
      const place = indices.map((at) => (at === undefined ? unknownIndex(cx) : constantIndex(at)));
      const { form } = numberAt(cx, input, place).given;
      return quantity && !indices.includes(undefined) ? [[quantity, form]] : [];
    });
  });
}
