// What a condition says of the answers in it, where no one part of it tells. A helper such as `isArray(x)` asks about one
// input several times over, and its result still settles which kind that is.
import type { Condition } from "./condition";
import { MAX_TABULATED_ATOMS } from "./tuning";

/** The answers that are the same in every row of the truth table that makes `condition` be `truth`. */
export function impliedAnswers(
  condition: Condition,
  truth: boolean,
  knownOf: (atom: Condition) => boolean | undefined,
): [Condition, boolean][] {
  if (condition.size > MAX_TABULATED_ATOMS) return [];
  const atoms: Condition[] = [];
  let isRepeated = false;
  // Each bit is a row.
  const rowsOf = (part: Condition): number => {
    const known = part.kind === "constant" ? part.value : part === condition ? undefined : knownOf(part);
    if (known !== undefined) return known ? ~0 : 0;
    if (part.kind === "not") return ~rowsOf(part.operand);
    if (part.kind === "and") return rowsOf(part.left) & rowsOf(part.right);
    if (part.kind === "or") return rowsOf(part.left) | rowsOf(part.right);
    const at = atoms.indexOf(part);
    isRepeated ||= at >= 0;
    return COLUMNS[at < 0 ? atoms.push(part) - 1 : at] ?? 0;
  };
  const rows = truth ? rowsOf(condition) : ~rowsOf(condition);
  if (!isRepeated || rows === 0 || atoms.length > COLUMNS.length) return [];
  return atoms.flatMap((atom, at): [Condition, boolean][] => {
    const [mayHold, mayFail] = [(rows & COLUMNS[at]) !== 0, (rows & ~COLUMNS[at]) !== 0];
    return atom.kind === "unknown" && mayHold !== mayFail ? [[atom, mayHold]] : [];
  });
}

const COLUMNS = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];
