import type { Derivation, Explanation, ValueInfo } from "../service/analysis";
import { claimText } from "../service/claim-text";
import { codeFrame } from "./code-frame";
import { judgements, mainShares, stepName, summaryRows } from "./explain-summary";
import { formatShare } from "./format-bounds";
import { joinBlocks, oneLine, printable } from "./plain-text";
import type { Sources } from "./sources";
import { paragraph, type Terminal } from "./terminal";

const BAR_CELLS = 20;

export function explainText(explanation: Explanation, sources: Sources, terminal: Terminal): string {
  const { colours } = terminal;
  const { span, value, derivation } = explanation;
  const rows = summaryRows(value).map(
    ({ label, value, note }) =>
      `  ${label.padEnd(21)}${colours.bold(oneLine(value))}${note ? colours.dim(`  ${note}`) : ""}`,
  );
  return joinBlocks([
    [
      colours.bold(`${printable(sources.place(span))}, in ${oneLine(explanation.function)}`),
      ...codeFrame(span, sources, colours, colours.blue),
    ],
    explanation.claims.map((claim) =>
      paragraph(claim.diagnostic?.message ?? `\`${claimText(claim)}\` is ${claim.verdict}.`, "  ", terminal),
    ),
    rows,
    lossLines(value, sources, terminal),
    shareLines(value, sources, terminal),
    [colours.bold("Derivation"), ...treeLines(derivation, "  ", "  ", sources, terminal)],
  ]);
}

function lossLines(value: ValueInfo, sources: Sources, terminal: Terminal): string[] {
  const { colours } = terminal;
  if (!value.loss) return [];
  return [
    colours.bold((value.ap ?? value.rp)?.isUnmodelled ? "Why the bound is huge" : "Why a bound is missing"),
    paragraph(value.loss.message, "  ", terminal),
    ...codeFrame(value.loss.span, sources, colours, colours.yellow),
  ];
}

function shareLines(value: ValueInfo, sources: Sources, { colours }: Terminal): string[] {
  const { shown, rest } = mainShares(value, sources);
  if (shown.length === 0) return [];
  const line = (share: number, name: string): string => {
    const bar = "█".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "·");
    return `  ${formatShare(share).padStart(4)} ${colours.yellow(bar)} ${name}`;
  };
  return [
    colours.bold("Where the error comes from"),
    ...shown.map(({ span, share }) => {
      const code = colours.cyan(stepName({ span, label: "" }, sources));
      return line(share, `${code}  ${colours.dim(printable(sources.place(span)))}`);
    }),
    ...(rest > 0 ? [line(rest, "all else")] : []),
  ];
}

/** `lead` starts the step's first line, and `indent` those below it. */
function treeLines(step: Derivation, lead: string, indent: string, sources: Sources, terminal: Terminal): string[] {
  const { cyan, dim } = terminal.colours;
  const place = step.span && sources.has(step.span.file) ? `  ${printable(sources.place(step.span))}` : "";
  const all = judgements(step);
  const facts = all.map(({ text, rule }) => oneLine(text) + (rule ? dim(`: ${rule}`) : ""));
  const last = step.operands.length - 1;
  return [
    `${dim(lead)}${cyan(stepName(step, sources))}${dim(place + (step.elided ? "  (steps left out)" : ""))}`,
    ...(all.some(({ rule }) => rule) ? facts : [facts.join(", ")]).map(
      (fact) => `${dim(`${indent}${last >= 0 ? "│" : " "} `)}${fact}`,
    ),
    ...step.operands.flatMap((operand, index) => {
      const [branch, below] = index === last ? ["└─ ", "   "] : ["├─ ", "│  "];
      return treeLines(operand, indent + branch, indent + below, sources, terminal);
    }),
  ];
}
