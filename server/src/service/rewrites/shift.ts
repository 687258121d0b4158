// Shifting before `exp`, for a whole array: eˣ = eᵐ·eˣ⁻ᵐ, where m is the largest element and every eᵐ cancels.
import { arrayExpsOf } from "../../frontend/formula-exps";
import type { Subject } from "../../frontend/subject";
import { edited, type TextEdit } from "../../text/edits";
import { declaring, freeName, type Writing } from "./write";

export function shiftsOf(subject: Subject): (Writing & { provisos: string[] })[] {
  return arrayExpsOf(subject).map(({ array, isSurelyArray, statements: span, exponents, logs }) => {
    const largest = freeName(subject, "largest");
    const insert = (at: number, text: string): TextEdit => ({ start: at, end: at, text });
    const changes = [
      ...exponents.map(({ span: { start, end }, isMapped }) =>
        isMapped ? { start, end, text: `(x) => Math.exp(x - ${largest})` } : insert(end, ` - ${largest}`),
      ),
      ...logs.flatMap(({ span: { start, end }, isOperand }) =>
        isOperand ? [insert(start, `(${largest} + `), insert(end, ")")] : insert(start, `${largest} + `),
      ),
    ].sort((a, b) => a.start - b.start);
    const within = changes.map(({ start, end, text }) => ({ start: start - span.start, end: end - span.start, text }));
    const text = edited(subject.module.text(span), within);
    // Spreading a long array into `Math.max` would overflow the stack.
    const declares = [`const ${largest} = ${array}.reduce((a, b) => Math.max(a, b), -Infinity);`];
    const edits = [declaring(subject, span.start, declares), { start: span.start, end: span.end, text }];
    return { span, text, edits, declares, removes: [], provisos: isSurelyArray ? [] : [`Array.isArray(${array})`] };
  });
}
