// Fixes that a diagnostic itself points to.
import type { Outline } from "../../frontend/outline";
import { MODULE } from "../../ir/program";
import { editsOf, titleOf } from "../advice/remedy";
import type { Diagnostic } from "../analysis";
import { type Fix, insertAbove, replace } from "./fix";
import { codeAfterComments, covers, functionAround, lineStart } from "./lookup";
import { IGNORABLE_HELP } from "./vocabulary";

export function replacementFix(diagnostic: Diagnostic): Fix | undefined {
  const { replacement, span } = diagnostic;
  if (replacement === undefined) return undefined;
  return {
    title: `Change to ${replacement}`,
    edits: [replace(span, replacement)],
    mends: [diagnostic],
    preferred: true,
  };
}

/** The function's other `diagnostics` may have the same remedy. */
export function remedyFixes(text: string, outline: Outline, diagnostic: Diagnostic, diagnostics: Diagnostic[]): Fix[] {
  const fn = functionAround(outline, text, diagnostic.span.start);
  if (!fn) return [];
  const siblings = diagnostics.filter(({ span }) => functionAround(outline, text, span.start) === fn);
  return (diagnostic.remedies ?? []).map((remedy) => ({
    title: titleOf(remedy, text),
    edits: editsOf(remedy, text, fn),
    mends: siblings.filter(({ remedies }) =>
      remedies?.some((other) => JSON.stringify(other) === JSON.stringify(remedy)),
    ),
  }));
}

export function ignoreFix(text: string, outline: Outline, diagnostic: Diagnostic): Fix | undefined {
  const { code, span } = diagnostic;
  if (!(code in IGNORABLE_HELP)) return undefined;
  const at = startOfOwner(text, outline, span.start);
  return at === undefined ? undefined : { ...ignoring(text, at, code), mends: [diagnostic] };
}

/** An `olver-ignore` for the statement or function that starts at `at`. */
export function ignoring(text: string, at: number, code: string): Pick<Fix, "title" | "edits"> {
  return {
    title: `Ignore ${code} here, with a reason`,
    edits: [insertAbove(text, at, [[`olver-ignore ${code} -- `, { blank: "why this is safe" }]])],
  };
}

/** Where the statement or function starts that holds `offset`, or that the annotation at `offset` is about. */
function startOfOwner(text: string, outline: Outline, offset: number): number | undefined {
  const comment = outline.comments.find((span) => covers(span, offset));
  let code = offset;
  if (comment) {
    const line = lineStart(text, comment.start);
    const before = text.slice(line, comment.start).trimEnd();
    code = before === "" ? codeAfterComments(outline, text, offset) : line + before.length - 1;
  }
  const statement = outline.statements.findLast((span) => covers(span, code));
  const fn = functionAround(outline, text, code);
  // A method or an arrow's expression is no statement, and the one around it would silence too much.
  return fn && fn.name !== MODULE ? Math.max(fn.span.start, statement?.start ?? 0) : statement?.start;
}
