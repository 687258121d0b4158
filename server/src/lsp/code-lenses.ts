import type { CodeLens, Command, TextDocumentPositionParams } from "vscode-languageserver";
import { MODULE } from "../ir/program";
import { counted, oneLine } from "../report/plain-text";
import type { Claim, FunctionAnalysis, Verdict } from "../service/analysis";
import { unclaimedBounds } from "../service/editor/claim-fixes";
import { boundLabel, cleanPlaces, placesLabel, shortBound, tellingBound } from "../service/editor/telling-bound";
import { LONGEST_LABEL } from "../service/tuning";
import { rangeOf } from "./places";
import { CLAIM_COMMAND, EXPLAIN_COMMAND, type ExplainParams } from "./protocol";
import type { Request } from "./request";

/** Each annotated function's verdict, and an offer to claim what is inferred but not claimed. */
export async function codeLenses(request: Request): Promise<CodeLens[]> {
  const { document, round, abilities } = request;
  const shown = document.settings.codeLens ? await round.resultsToDisplay() : undefined;
  if (!shown) return [];
  const textDocument = { uri: document.uri };

  return shown.analysis.functions.flatMap((fn) => {
    if (fn.name === MODULE && fn.claims.length === 0) return [];
    const range = rangeOf(document.content, fn.name === MODULE ? fn.claims[0].span : fn.nameSpan);
    const title = oneLine(verdictOf(fn, shown.settled));
    const explain: ExplainParams = { textDocument, range: { start: range.start, end: range.start } };
    // A lens with an empty command is a plain label.
    const commands: Command[] = [
      abilities.explainView ? { title, command: EXPLAIN_COMMAND, arguments: [explain] } : { title, command: "" },
    ];
    if (abilities.applyEdit && shown.settled && fn.claims.length === 0 && unclaimedBounds(fn).length > 0) {
      const place: TextDocumentPositionParams = { textDocument, position: range.start };
      commands.push({ title: "Claim it", command: CLAIM_COMMAND, arguments: [place] });
    }
    return commands.map((command) => ({ range, command }));
  });
}

function verdictOf(fn: FunctionAnalysis, settled: boolean): string {
  const { claims } = fn;
  const count = (verdict: Verdict): number => claims.filter((claim) => claim.verdict === verdict).length;
  if (claims.length > 0 && count("proved") === claims.length) {
    const assumed = [...new Set(claims.flatMap(({ assumes }) => assumes))].sort();
    const proved = claims.length === 1 ? `${claimLabel(claims[0])} proved` : `${claims.length} claims proved`;
    return `✓ ${proved}${assumed.length > 0 ? `, given ${assumed.join(", ")}` : ""}`;
  }
  if (!settled) return "checking…";
  if (claims.length === 0) return inferredOf(fn);
  if (claims.length === 1) {
    const [{ verdict, inferred }] = claims;
    return `✗ ${claimLabel(claims[0])} ${verdict}${inferred ? `; inferred ${shortBound(inferred)}` : ""}`;
  }
  const failed = (["refuted", "unproved"] as const).filter((verdict) => count(verdict) > 0);
  return `✗ of ${claims.length} claims, ${failed.map((verdict) => `${count(verdict)} ${verdict}`).join(" and ")}`;
}

/** The claim stands just above, so a long one is not said again. */
function claimLabel({ kind, boundText }: Claim): string {
  if (kind === "decimal") return boundText === "" ? "decimal" : placesLabel(Number(boundText));
  return boundText.length > LONGEST_LABEL ? `${kind} claim` : `${kind} ≤ ${boundText}`;
}

function inferredOf({ results }: FunctionAnalysis): string {
  const bounds = results.flatMap((result) => tellingBound(result) ?? []);
  if (results.length === 0) return "no claims";
  if (bounds.length === 0) return "no bound found";
  const places = cleanPlaces(results[0]);
  if (results.length === 1) return `${places === undefined ? boundLabel(bounds[0]) : placesLabel(places)} inferred`;
  const part = bounds.length < results.length ? `${bounds.length} of ` : "";
  return `bounds inferred for ${part}${counted(results.length, "result")}`;
}
