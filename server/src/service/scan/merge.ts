// Puts the findings of many files together. The outcome does not depend on the order in which they come.
import { FAULT_KINDS, type Finding } from "./finding";

/** One for each operation, the worst kind and the plainest call first. Minor ones come after all the others. */
export function mergeFindings<Item extends Finding>(findings: Item[]): Item[] {
  const byOperation = new Map<string, Item>();
  for (const finding of [...findings].sort(compare)) {
    const { file, start, end } = finding.span;
    const operation = `${start} ${end} ${file}`;
    if (!byOperation.has(operation)) byOperation.set(operation, finding);
  }
  return [...byOperation.values()];
}

function rankOf({ minor, kind, cost, span, failure, witness }: Finding): (number | string)[] {
  const caller = [failure.nameSpan.file, failure.nameSpan.start, witness.call];
  return [Number(minor), FAULT_KINDS.indexOf(kind), cost, span.file, span.start, span.end, ...caller];
}

/** Text is compared by code unit, as a locale's order differs between machines. */
function compare(a: Finding, b: Finding): number {
  const [first, second] = [rankOf(a), rankOf(b)];
  const at = first.findIndex((value, index) => value !== second[index]);
  return at < 0 ? 0 : first[at] < second[at] ? -1 : 1;
}
