// The Explain page, the same in the editor and from `olver explain --html`.
import type { Derivation, ExplainedClaim, Explanation, ValueInfo } from "../service/analysis";
import { isToldIn } from "../service/sentences";
import type { Span } from "../text/span";
import { claimsSection } from "./explain-claims-html";
import { Listing } from "./explain-listing";
import { plotFigure } from "./explain-plot";
import { STYLE } from "./explain-style";
import { judgements, mainShares, stepName, summaryRows } from "./explain-summary";
import { formatShare, formatUp } from "./format-bounds";
import { Html, markup, messageMarkup } from "./html";
import type { Sources } from "./sources";
import { OPEN_DEPTH } from "./tuning";

/** Where a link to code leads, such as a `command:` URI. Without it, links lead to a listing in the page. */
type LinkTo = (span: Span) => string;

/** One self-contained page, with no script and a content security policy of its own. */
export function explainHtml(explanation: Explanation, sources: Sources, linkTo?: LinkTo): string {
  return new Page(sources, linkTo).render(explanation).source;
}

class Page {
  private readonly listing: Listing;

  constructor(
    private readonly sources: Sources,
    private readonly linkTo?: LinkTo,
  ) {
    this.listing = new Listing(sources);
  }

  render({ span, value, derivation, plots, roundoff, claims, function: name }: Explanation): Html {
    const subject = claims.length > 0 ? name : stepName({ span, label: name }, this.sources);
    const figures = plots.flatMap((plot) => plotFigure(plot) ?? []);
    const body = [
      markup`<header><h1><code>${subject}</code></h1>
<p class="quiet">${subject !== name && markup`in <code>${name}</code>, `}${this.link(span, this.sources.place(span))}</p></header>`,
      claimsSection(claims, this.sources, (place, content) => this.link(place, content)),
      claims.length > 0 && markup`<h2>What is known of <code>${claims[0].target}</code></h2>`,
      this.summary(value, claims),
      this.shares(value),
      figures.length > 0 &&
        markup`<section id="plots"><h2>Error across an input's range</h2><div>${figures}</div></section>`,
      markup`<section id="derivation"><h2>Derivation</h2>
<p class="quiet">Each step follows from those under it, by the rule named. <code>u</code> is one rounding, ${formatUp(roundoff)}.</p>
<ul class="tree">${this.step(derivation, 0)}</ul></section>`,
      // Last, since it shows the lines that the links above lead to.
      !this.linkTo && this.listing.render(),
    ];
    return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Olver: ${subject}</title>
<style>${new Html(STYLE)}</style>
</head>
<body><main>${body}</main></body>
</html>
`;
  }

  private summary(value: ValueInfo, claims: ExplainedClaim[]): Html {
    const rows = summaryRows(value).map(
      (row) =>
        markup`<dt>${row.label}</dt><dd><b>${row.value}</b> <span class="quiet">${messageMarkup(row.note ?? "")}</span></dd>`,
    );
    const { loss } = value;
    const place = loss && this.sources.has(loss.span.file) && this.link(loss.span, this.sources.place(loss.span));
    const told = claims.flatMap(({ diagnostic }) => (diagnostic ? [diagnostic, ...diagnostic.related] : []));
    const isNews = loss && !isToldIn(loss, told);
    const why = isNews && markup`<p class="loss">${messageMarkup(loss.message)} ${place}</p>`;
    return markup`<section id="summary"><dl>${rows}</dl>${why}</section>`;
  }

  private shares(value: ValueInfo): Html | undefined {
    const { shown, rest } = mainShares(value, this.sources);
    if (shown.length === 0) return undefined;
    const row = (share: number, name: Html): Html =>
      markup`<tr><th scope="row">${name}</th><td class="track"><div class="bar" style="width:${(100 * share).toFixed(1)}%"></div></td><td class="figure">${formatShare(share)}</td></tr>`;
    const rows = shown.map(({ span, share }) => row(share, this.code({ span, label: "" })));
    return markup`<section id="shares"><h2>Where the error comes from</h2>
<table>${rows}${rest > 0 && row(rest, markup`<span class="quiet">all else</span>`)}</table></section>`;
  }

  private step(step: Derivation, depth: number): Html {
    const facts = judgements(step).map(
      ({ text, rule }) =>
        markup`<span class="fact">${text}${rule && markup` <span class="quiet">${rule}</span>`}</span> `,
    );
    const elided = step.elided && markup`<span class="fact quiet">steps left out</span>`;
    const line = markup`${this.code(step)} <span class="facts">${facts}${elided}</span>`;
    if (step.operands.length === 0) return markup`<li><div class="leaf">${line}</div></li>`;
    const operands = step.operands.map((operand) => this.step(operand, depth + 1));
    return markup`<li><details${depth < OPEN_DEPTH && " open"}><summary>${line}</summary><ul>${operands}</ul></details></li>`;
  }

  private code(step: Pick<Derivation, "span" | "label">): Html {
    const code = markup`<code>${stepName(step, this.sources)}</code>`;
    return step.span ? this.link(step.span, code) : code;
  }

  private link(span: Span, content: Html | string): Html {
    if (!this.sources.has(span.file)) return markup`${content}`;
    const href = this.linkTo?.(span) ?? this.listing.include(span);
    return markup`<a href="${href}" title="${this.sources.place(span)}">${content}</a>`;
  }
}
