// What can be done about a scan's finding: mend it, guard against it, or accept it.
import { setTimeout as delay } from "node:timers/promises";
import type { Outline } from "../frontend/outline";
import { MODULE } from "../ir/program";
import { ignoring } from "../service/editor/diagnostic-fixes";
import { type Edit, replace } from "../service/editor/fix";
import { covers, functionAround } from "../service/editor/lookup";
import type { Guard } from "../service/scan/guard";
import { memo } from "../text/memo";
import { type Stretch, touches } from "../text/span";
import { type Mark, visibleMarks } from "./findings";
import type { Request } from "./request";
import { GUARD_PATIENCE_MS } from "./tuning";

interface FindingFix {
  title: string;
  edits: Edit[];
  mark: Mark;
}

const guards = new WeakMap<Mark, Promise<Guard | undefined>>();

export async function findingFixes(request: Request, outline: Outline, selection: Stretch): Promise<FindingFix[]> {
  const marks = visibleMarks(request.document).filter((mark) => touches(mark, selection));
  const fixes: FindingFix[] = [];
  for (const mark of marks) {
    // What a finding says of other places holds only for the text that was scanned.
    if (request.round.scanned) fixes.push(...rewriteFix(request, mark), ...(await guardFix(request, mark)));
    fixes.push(...ignoreFix(request.text, outline, mark));
  }
  return fixes;
}

function rewriteFix({ document }: Request, mark: Mark): FindingFix[] {
  const { rewrite, span } = mark.finding;
  if (!rewrite || span.file !== document.path) return [];
  return [{ title: rewrite.title, edits: rewrite.edits.map((edit) => replace(edit, edit.text)), mark }];
}

async function guardFix({ session, document, round }: Request, mark: Mark): Promise<FindingFix[]> {
  if (mark.finding.failure.nameSpan.file !== document.path) return [];
  // It is worked out even if this request is withdrawn, as the editor asks again at each move of the cursor.
  const ask = (): Promise<Guard | undefined> =>
    session.scanner.call(() => round.stale, "guard", mark.finding, round.full).catch(() => undefined);
  const guard = await Promise.race([memo(guards, mark, ask), delay(GUARD_PATIENCE_MS, undefined, { ref: false })]);
  if (!guard) return [];
  const title = `Guard against this fault with a claim: ${guard.claim}`;
  return [{ title, edits: guard.edits.map((edit) => replace(edit, edit.text)), mark }];
}

function ignoreFix(text: string, outline: Outline, mark: Mark): FindingFix[] {
  const fn = functionAround(outline, text, mark.start);
  const owners = [outline.statements.findLast((span) => covers(span, mark.start)), fn?.name !== MODULE && fn?.span];
  const starts = owners.flatMap((owner) => (owner ? owner.start : []));
  return starts.length > 0 ? [{ ...ignoring(text, Math.max(...starts), mark.finding.kind), mark }] : [];
}
