// The top of the Explain page: each claim's verdict, and the call that breaks it.
import type { ExplainedClaim, Verdict } from "../service/analysis";
import { claimText } from "../service/claim-text";
import type { Span } from "../text/span";
import { ASSUMPTION_MEANINGS } from "./format-bounds";
import { type Html, markup, messageMarkup } from "./html";
import type { Sources } from "./sources";

const HEADINGS: Record<Verdict, string> = { proved: "✓ Proved", refuted: "✗ Refuted", unproved: "✗ Not proved" };

type Link = (span: Span, content: Html | string) => Html;

export function claimsSection(claims: ExplainedClaim[], sources: Sources, link: Link): Html | undefined {
  return claims.length > 0
    ? markup`<section id="claims">${claims.map((claim) => claimBlock(claim, sources, link))}</section>`
    : undefined;
}

function claimBlock(claim: ExplainedClaim, sources: Sources, link: Link): Html {
  const { verdict, span, diagnostic, assumes } = claim;
  const given = assumes.map((name) => ASSUMPTION_MEANINGS[name]).join("; ");
  const notes = (diagnostic?.related ?? [])
    .filter((note) => sources.has(note.span.file))
    .map((note) => markup`<p>${link(note.span, sources.place(note.span))}: ${messageMarkup(note.message)}</p>`);
  return markup`<div class="claim ${verdict}">
<p><b>${HEADINGS[verdict]}</b> ${link(span, markup`<code>@${claimText(claim)}</code>`)}</p>
${given !== "" && markup`<p>Assumes that ${messageMarkup(given)}.</p>`}
${diagnostic && markup`<p>${messageMarkup(withoutClaim(diagnostic.message, claim))}</p>`}${notes}</div>`;
}

/** A diagnostic starts by quoting its claim, which the heading has done. */
function withoutClaim(message: string, claim: ExplainedClaim): string {
  const quoted = `\`${claimText(claim)}\``;
  const opening = [`${quoted} is false: `, `Could not prove ${quoted}. `].find((each) => message.startsWith(each));
  return message.slice(opening?.length ?? 0).replace(/^[a-z]/, (first) => first.toUpperCase());
}
