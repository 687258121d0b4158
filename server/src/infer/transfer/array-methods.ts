// The methods of arrays. Most are written in the prelude; these few are easier to model directly.
import { IN_BOUNDS } from "../../rules/assumptions";
import { isKnown } from "../../rules/bound";
import { operation } from "../../rules/operations/table";
import { joinCauses } from "../../rules/settle";
import type { Span } from "../../text/span";
import { branch, split } from "../flow/branch";
import type { Machine } from "../context/context";
import { anyElement, append, constantLength, lengthOf, readElement } from "./elements";
import { holdsCode } from "../heap/escape";
import { ELEMENTS } from "../domain/objects";
import { unknownIndex } from "../heap/indices";
import { blend } from "../heap/joined";
import { put, writtenCells } from "../heap/store";
import { asStored } from "./typed-stores";
import { compareNumbers } from "../numbers/compare";
import { operate } from "../numbers/operate";
import { opaque, type Reference, UNDEFINED, type Value } from "../domain/values";
import { isArrayLike, notIterable } from "./array-making";
import { type Arguments, callFunction, callValue } from "../control/calls";
import { differences, toNumber } from "./conversions";
import { runUnknownCode } from "./unknown-code";

export function callArrayMethod(m: Machine, method: string, receiver: Value, args: Arguments, span: Span): Value {
  return split(m, receiver, (array) => {
    if (!isArrayLike(array)) return notIterable(m, array, args.values, span);
    const lose = (what: string): Value =>
      runUnknownCode(m, m.unsupported(span, what), [array, ...args.values, args.spread ?? UNDEFINED]);
    const { family } = array;
    if ((method === "join" || method === "toString") && !holdsCode(m.state, array))
      return { kind: "text", causes: m.unsupported(span, "a string made from an array").causes };
    if (family.frozen && ["push", "pop", "sort", "fill"].includes(method)) return lose("a write to a frozen array");
    if (method === "push" && !args.spread && !family.typed) {
      return args.values.reduce<Value>((_, value) => append(m, array, value, span), lengthOf(m, array, span));
    }
    if (method === "pop" && !family.typed) return pop(m, array, span);
    if (method === "fill" && args.values.length === 1 && !args.spread && isUntouched(m, array)) {
      family.filling = asStored(m, family, args.values[0], span);
      return array;
    }
    if (family.sparse && method !== "fill") {
      if (hasHoleForSure(m, array)) return lose("a method of an array with missing elements");
      m.state.rests |= IN_BOUNDS;
    }
    if (method === "sort")
      return sort(m, array, args.values[0] ?? UNDEFINED, span) ?? lose("a comparison function with side effects");
    const fn = m.options.prelude(`Array.prototype.${method}`);
    if (!fn) return lose(`the array method \`${method}\``);
    return callFunction(m, { kind: "closure", fn, scope: m.outermost }, array, args, span);
  });
}

/** Just made, on this very path, so that no other state knows of it. */
function isUntouched(m: Machine, { family }: Reference): boolean {
  return (
    family.alive !== undefined &&
    !family.unknownContents &&
    m.state.cells.hasOwn(family.alive) &&
    !family.stores.has(ELEMENTS) &&
    family.perhapsTyped.length === 0
  );
}

function hasHoleForSure(m: Machine, array: Reference): boolean {
  const cells = writtenCells(m.state, array.family.store(ELEMENTS));
  const areListed = cells.every((cell) => cell.indices.at(-1)?.constant !== undefined);
  return areListed && cells.length < (constantLength(m, array) ?? Infinity);
}

function pop(m: Machine, array: Reference, span: Span): Value {
  const [length, site] = [lengthOf(m, array, span), { span, counts: true }];
  const takeLast = (): Value => {
    const last = operate(m, operation("subtract"), [length, m.terms.exactly(1)], site);
    const value = readElement(m, array, last, span);
    const { family, indices } = array;
    put(m, family.store("length"), indices, last);
    if (family.input) m.inputs.noteWrite(family.store(ELEMENTS), [unknownIndex(m)]);
    if (!family.shrunk) m.marked.push(family.age);
    family.shrunk = true;
    return value;
  };
  return branch(m, compareNumbers(m, ">", length, m.terms.exactly(0), site), takeLast, () => UNDEFINED);
}

/** Afterwards each element is any of them: the same one in both runs, if they agree on every comparison. */
function sort(m: Machine, array: Reference, comparison: Value, span: Span): Value | undefined {
  const [a, b] = [anyElement(m, array), anyElement(m, array)];
  if (a.kind === "hole") return array;
  let doubt = comparison.kind === "constant" ? differences(m, a, span) : undefined;
  if (comparison.kind !== "constant") {
    const [start, mark, marked] = [m.state, m.terms.nextId(), m.marked.length];
    const order = m.aside(() => {
      const sign = m.state.judge(toNumber(m, callValue(m, comparison, undefined, { values: [a, b] }, span), span));
      const writes = [...m.state.cellsWrittenSince(start)].some((cell) => cell.age < mark);
      return writes || m.markedSince(marked, mark) || !m.state.together
        ? undefined
        : { ...sign, rests: sign.rests | m.state.rests };
    });
    if (!order) return undefined;
    m.state.rests |= order.rests | order.rp.assumes;
    const message = "Rounding errors in the elements may change the order that they are sorted into.";
    if (!isKnown(order.rp))
      doubt = joinCauses(
        [m.cause("unstable", span, message)],
        order.causes.filter(({ code }) => code === "unsupported"),
      );
  }
  const element = array.family.escaped ? opaque(array.family.escaped) : blend(m, m.state, [a, b], doubt);
  put(m, array.family.store(ELEMENTS), [...array.indices, unknownIndex(m, true)], element);
  return array;
}
