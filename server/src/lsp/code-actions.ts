import { isDeepStrictEqual } from "node:util";
import * as lsp from "vscode-languageserver";
import type { Outline } from "../frontend/outline";
import { oneLine } from "../report/plain-text";
import type { Diagnostic, FunctionAnalysis } from "../service/analysis";
import { insertBoundFix } from "../service/editor/claim-fixes";
import { type Fix, replace } from "../service/editor/fix";
import { fixesAt } from "../service/editor/fixes";
import type { Improvement } from "../service/editor/rewrites";
import { boundLabel } from "../service/editor/telling-bound";
import { withProvisos } from "../service/rewrites/wording";
import { type Stretch, touches } from "../text/span";
import { toProtocol } from "./diagnostics";
import { workspaceEdit } from "./edits";
import { findingFixes } from "./finding-fixes";
import { markToProtocol } from "./findings";
import { stretchOf } from "./places";
import { APPLY_COMMAND, type ApplyParams } from "./protocol";
import type { Request } from "./request";
import { ACTION_PATIENCE_MS } from "./tuning";

type Action = lsp.CodeAction & { edit: lsp.WorkspaceEdit };

export const ACTION_KINDS = [lsp.CodeActionKind.QuickFix, lsp.CodeActionKind.RefactorRewrite];

export async function codeActions(
  request: Request,
  params: lsp.CodeActionParams,
): Promise<(lsp.CodeAction | lsp.Command)[]> {
  const { abilities, document } = request;
  if (abilities.literalActions) return actionsAt(request, params);
  if (!abilities.applyEdit) return [];
  const textDocument = { uri: document.uri, version: document.content.version };
  return (await actionsAt(request, params)).map(({ title, edit }) => ({
    title,
    command: APPLY_COMMAND,
    arguments: [{ textDocument, title, edit } satisfies ApplyParams],
  }));
}

async function actionsAt(request: Request, { range, context }: lsp.CodeActionParams): Promise<Action[]> {
  const { document, round, text, abilities, places } = request;
  const wanted = (kind: string): boolean => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  if (document.excluded || !ACTION_KINDS.some(wanted)) return [];
  const shown = await round.results(ACTION_PATIENCE_MS);
  const outline = shown && request.outline();
  if (!outline) return [];

  const selection = stretchOf(document, range);
  const { diagnostics } = shown;
  const plain = fixesAt(selection, {
    text,
    outline,
    diagnostics,
    earlierOutline: () => earlierOutline(request),
    analysisAt: (offset) => analysisAt(request, offset),
  });
  const rewrites = await rewriteFixes(request, selection, diagnostics);
  const tried = await Promise.all(plain.map((fix) => confirmed(request, fix)));

  const actions = [...rewrites, ...tried.flat()].map(({ title, edits, mends, preferred }) => ({
    title: oneLine(title),
    kind: mends.length > 0 ? lsp.CodeActionKind.QuickFix : lsp.CodeActionKind.RefactorRewrite,
    diagnostics: mends.map((diagnostic) => toProtocol(document, places, abilities, diagnostic)),
    isPreferred: abilities.preferredActions ? preferred : undefined,
    edit: workspaceEdit(request, edits),
  }));
  const forFindings = (wanted(lsp.CodeActionKind.QuickFix) ? await findingFixes(request, outline, selection) : []).map(
    ({ title, edits, mark }) => ({
      title: oneLine(title),
      kind: lsp.CodeActionKind.QuickFix,
      diagnostics: [markToProtocol(document, places, abilities, mark)],
      edit: workspaceEdit(request, edits),
    }),
  );
  // A finding's rewrite may be one that the formula is offered anyway.
  const isRepeat = ({ edit }: Action): boolean => forFindings.some((other) => isDeepStrictEqual(other.edit, edit));
  return [...forFindings, ...actions.filter((action) => wanted(action.kind) && !isRepeat(action))];
}

/** What the lens "Claim it" does. */
export async function claimEdit(
  request: Request,
  { position }: lsp.TextDocumentPositionParams,
): Promise<lsp.WorkspaceEdit | undefined> {
  await request.round.resultsToDisplay();
  const fn = request.settledFunctionAt(request.document.content.offsetAt(position));
  const fix = fn && insertBoundFix(request.text, fn);
  return fix && workspaceEdit(request, fix.edits);
}

/** An annotated function's bounds are offered only once they are refined. */
function analysisAt(request: Request, offset: number): FunctionAnalysis | undefined {
  const quick = request.quickFunctionAt(offset);
  return quick?.annotated ? request.settledFunctionAt(offset) : quick;
}

function earlierOutline({ session, document }: Request): Outline | undefined {
  if (document.lastInOrder === undefined) return undefined;
  const scratch = `/<earlier>/${document.path}`;
  session.foreground.setDocument(scratch, document.lastInOrder);
  const outline = session.foreground.syntax(scratch);
  session.foreground.setDocument(scratch, undefined);
  return outline;
}

/** The fix, with only those diagnostics that it is seen to clear; nothing if there are none. */
async function confirmed({ session, document, round, stale }: Request, fix: Fix): Promise<Fix[]> {
  if (!fix.tentative) return [fix];
  const at = fix.mends[0].span.start;
  const clears = await session.background.call(stale, "clearedBy", document.path, at, fix.edits[0], round.full);
  const mends = fix.mends.filter(({ code }) => clears?.includes(code));
  return mends.length > 0 ? [{ ...fix, mends }] : [];
}

/** On a failed claim, the rewrites are those of the operations that it blames. */
async function rewriteFixes(request: Request, selection: Stretch, diagnostics: Diagnostic[]): Promise<Fix[]> {
  const { session, document, round, stale } = request;
  const here = diagnostics.filter(({ span }) => touches(span, selection));
  const blamed = here.flatMap(({ related }) => related.map(({ span }) => span));
  const places = [selection, ...blamed.filter(({ file }) => file === document.path).slice(0, 2)];
  const lists = await session.background.call(stale, "rewritesAt", document.path, places, round.full);

  const fixes: Fix[] = [];
  for (const candidates of lists ?? []) {
    for (const candidate of candidates) {
      const gain = await session.background.call(stale, "tryRewrite", document.path, candidate, round.fullWithFacts);
      if (!gain) continue;
      fixes.push({
        title: titleOf(withProvisos(candidate.action, candidate.provisos), gain),
        edits: candidate.edits.map((edit) => replace(edit, edit.text)),
        mends: here.filter(({ code }) => gain.clears.includes(code)),
      });
      break;
    }
  }
  return fixes;
}

function titleOf(action: string, { change: { measure, before, after }, clears }: Improvement): string {
  const boundOf = (bound: typeof before): string => (bound ? boundLabel({ measure, bound }) : "no bound");
  if (before?.text === after?.text) return `${action}: clears ${clears.join(", ")}, with ${boundOf(after)} as before`;
  return `${action}: ${before ? boundOf(before) : `no ${measure} bound`} → ${boundOf(after)}`;
}
