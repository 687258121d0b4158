// The faults that a change brings: compares the scans of two versions of a repository.
import type { SilencedFinding } from "../service/scan/file-scan";
import type { Finding } from "../service/scan/finding";
import { Lines } from "../text/lines";
import type { Change, Difference } from "./change";
import { tokensOf } from "./match-functions";
import { pairOff } from "./pair-off";

/** One side's scan, with one finding for each operation. */
export interface Faults {
  findings: Finding[];
  silenced: SilencedFinding[];
  textOf(path: string): string;
}

interface Fault<Item extends Finding> {
  finding: Item;
  /** The operation, less its layout and comments. */
  code: string;
  /** The same, less the names of its variables too. */
  form: string;
}

/** What two findings may share if they are one fault, the surest sign first. A witness changes too easily to be one. */
const SIGNS: ((fault: Fault<Finding>) => unknown[])[] = [
  ({ finding, code }) => [finding.span.file, finding.function, code],
  ({ finding, code }) => [finding.function, code],
  ({ finding, code }) => [finding.span.file, code],
  ({ finding }) => [finding.span.file, finding.function, finding.kind],
  ({ finding, code }) => [finding.kind, code],
  ({ finding, form }) => [finding.function, finding.kind, form],
  ({ finding, form }) => [finding.span.file, finding.kind, form],
];

export function faultChanges(base: Faults, head: Faults, displayPath: (path: string) => string): Change[] {
  const changeAt = ({ span, function: name }: Finding, difference: Difference): Change => ({
    path: displayPath(span.file),
    function: name,
    line: new Lines(head.textOf(span.file)).positionAt(span.start).line,
    ...difference,
  });
  const added = newIn(faultsOf(head.findings, head), faultsOf(base.findings, base));
  const silenced = newIn(faultsOf(head.silenced, head), faultsOf(base.silenced, base));
  return [
    ...added.map((finding) => {
      const { kind, message, witness } = finding;
      return changeAt(finding, { kind: "fault-added", before: null, after: kind, message, witness });
    }),
    ...silenced.map((finding) =>
      changeAt(finding, { kind: "ignore-added", before: null, after: finding.kind, reason: finding.reason }),
    ),
  ];
}

/** Each old fault accounts for one at most, so a copy of faulty code is new. */
function newIn<Item extends Finding>(current: Fault<Item>[], old: Fault<Item>[]): Item[] {
  const partners = pairOff(current, old, ...SIGNS.map((sign) => (fault: Fault<Item>) => sign(fault).join("\0")));
  return current.filter((fault) => !partners.has(fault)).map(({ finding }) => finding);
}

function faultsOf<Item extends Finding>(findings: Item[], { textOf }: Faults): Fault<Item>[] {
  return findings.map((finding) => {
    const tokens = tokensOf(textOf(finding.span.file).slice(finding.span.start, finding.span.end));
    const isVariable = (token: string, at: number): boolean =>
      /^[\p{ID_Start}$_]/u.test(token) && tokens[at - 1] !== ".";
    return {
      finding,
      code: tokens.join(" "),
      form: tokens.map((token, at) => (isVariable(token, at) ? "_" : token)).join(" "),
    };
  });
}
