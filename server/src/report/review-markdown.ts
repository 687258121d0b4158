// `olver review` for a pull request: the most serious changes first.
import type { Change, ChangeKind, Review } from "../review/change";
import { markdownCode, markdownMessage, markdownText } from "./markdown-text";
import { counted, excerpt } from "./plain-text";
import { MAX_CELL, MAX_ROWS } from "./tuning";

interface Section {
  title: string;
  /** "2 claims broken". */
  tally: [noun: string, participle: string];
  columns: Record<string, (change: Change) => string>;
}

const code = (text: string | null | undefined): string => (text ? markdownCode(excerpt(text, MAX_CELL), true) : "none");
const before = (change: Change): string => code(change.before);
const after = (change: Change): string => code(change.after);

const BOUND_COLUMNS = {
  Bound: ({ measure, target }: Change) => code(`${measure} ${target}`),
  Before: before,
  After: after,
  Change: (change: Change) => [ratioOf(change), ...causesOf(change)].join("<br>"),
};

const CLAIM_COLUMNS = { Before: before, After: after, Change: ratioOf, Verdict: verdictOf };

const SECTIONS: Record<ChangeKind, Section> = {
  "claim-broken": {
    title: "Broken claims",
    tally: ["claim", "broken"],
    columns: {
      Claim: ({ claim }) => code(claim),
      Now: (change) => [verdictOf(change), ...causesOf(change)].join("<br>"),
    },
  },
  "fault-added": {
    title: "New faults",
    tally: ["fault", "added"],
    columns: { Kind: after, "What goes wrong": ({ message = "" }) => markdownMessage(message, true) },
  },
  "bound-worse": { title: "Worse bounds", tally: ["bound", "worse"], columns: BOUND_COLUMNS },
  "claim-removed": { title: "Removed claims", tally: ["claim", "removed"], columns: { Claim: before } },
  "claim-loosened": { title: "Loosened claims", tally: ["claim", "loosened"], columns: CLAIM_COLUMNS },
  "precondition-changed": {
    title: "Changed preconditions",
    tally: ["precondition", "changed"],
    columns: { Removed: before, Added: (change) => [after(change), ...typesOf(change)].join("<br>") },
  },
  "assumption-added": {
    title: "New assumptions, trusted unchecked",
    tally: ["assumption", "added"],
    columns: { Assumption: after },
  },
  "ignore-added": {
    title: "Newly silenced diagnostics",
    tally: ["diagnostic", "silenced"],
    columns: {
      Diagnostic: after,
      Reason: ({ reason }) => (reason ? markdownText(excerpt(reason, MAX_CELL)) : "none given"),
    },
  },
  "claim-added": { title: "New claims", tally: ["claim", "added"], columns: { Claim: after, Verdict: verdictOf } },
  "claim-tightened": { title: "Tightened claims", tally: ["claim", "tightened"], columns: CLAIM_COLUMNS },
  "bound-better": { title: "Better bounds", tally: ["bound", "better"], columns: BOUND_COLUMNS },
};

export function reviewMarkdown(review: Review): string {
  const { base, commit, ancestor } = review;
  const against = commit.startsWith(base) ? code(commit.slice(0, 7)) : `${markdownCode(base)} (${commit.slice(0, 7)})`;
  const title = `## Floating-point accuracy against ${against}`;
  const caution = ancestor ? [] : [`> ${notAnAncestor(base, markdownCode)}`];
  return `${[title, ...caution, ...findings(review)].join("\n\n")}\n`;
}

export function notAnAncestor(base: string, quote: (code: string) => string): string {
  return `${quote(base)} is not an ancestor of ${quote("HEAD")}, so what changed there since the two parted counts here too. To see this branch's own changes, review ${quote(`${base}...HEAD`)}.`;
}

function findings({ changes, compared, scanned }: Review): string[] {
  const { all, before, after } = compared;
  const widen = all ? "" : " `--all` also compares functions with no annotation.";
  const isEmpty = before.functions + after.functions === 0;
  if (isEmpty && changes.length === 0 && !scanned) {
    return [`Nothing was compared: neither side has ${all ? "a" : "an annotated"} function.${widen}`];
  }
  const [then, now] = [before, after].map(
    ({ files, functions, claims }) =>
      `${counted(functions, all ? "function" : "annotated function")} with ${counted(claims, "claim")} in ${counted(files, "file")}`,
  );
  const comparison = `Compared ${now}${then === now ? "" : `, against ${then} before`}.${widen}`;
  const scope = scanned ? [scopeOfScan(scanned), ...(isEmpty ? [] : [comparison])].join(" ") : comparison;
  if (changes.length === 0) {
    return [`No ${scanned ? "new fault was found, and no " : ""}bound, claim or precondition changed.`, scope];
  }
  const groups = Object.entries(SECTIONS)
    .map(([kind, section]) => ({ section, rows: changes.filter((change) => change.kind === kind) }))
    .filter(({ rows }) => rows.length > 0);
  const tallies = groups.map(({ section: { tally }, rows }) => `${counted(rows.length, tally[0])} ${tally[1]}`);
  const legend = isEmpty ? "" : " `rp` bounds the relative error and `ap` the absolute error; `u` is one rounding.";
  const tables = groups.map(({ section, rows }) => table(section, rows));
  return [`${tallies.join(", ")}.`, ...tables, `<sub>${scope}${legend}</sub>`];
}

function scopeOfScan({ files, functions, skipped }: NonNullable<Review["scanned"]>): string {
  const unrun = skipped > 0 ? `; ${counted(skipped, "function")} could not be run` : "";
  return `Scanned ${counted(functions, "function")} in ${counted(files, "file")}${unrun}.`;
}

function table({ title, columns }: Section, changes: Change[]): string {
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const headings = ["Function", ...Object.keys(columns)];
  const shown = changes.length > MAX_ROWS ? [...changes].sort((a, b) => size(b) - size(a)).slice(0, MAX_ROWS) : changes;
  return [
    `### ${title}\n`,
    row(headings),
    row(headings.map(() => "---")),
    ...shown.map((change) => row([functionCell(change), ...Object.values(columns).map((cell) => cell(change))])),
    ...(shown.length < changes.length
      ? [`\nAnd ${changes.length - shown.length} more, which \`--format json\` lists.`]
      : []),
  ].join("\n");
}

function functionCell({ path, line, function: name, previous }: Change): string {
  const place = `${code(name)} in ${code(`${path}:${line}`)}`;
  if (!previous) return place;
  const was = [
    previous.function !== name && code(previous.function),
    previous.path !== path && `in ${code(previous.path)}`,
  ];
  return `${place}<br>was ${was.filter(Boolean).join(" ")}`;
}

/** The factor by which it changed, either way. */
function size({ ratio }: Change): number {
  return ratio ? Math.max(ratio, 1 / ratio) : Number.MAX_VALUE;
}

function ratioOf(change: Change): string {
  const { kind, ratio, ratioAt, message } = change;
  const isWorse = kind === "bound-worse" || kind === "claim-loosened";
  if (change.measure === "decimal") return isWorse ? "more places" : "fewer places";
  const direction = isWorse ? "larger" : "smaller";
  if (change.after === null) return message ? `lost: ${markdownMessage(message, true)}` : "lost";
  if (change.before === null) return "newly bounded";
  if (!ratio) return direction;
  const factor = size(change);
  const figure =
    factor < 1.01
      ? "slightly"
      : `${factor < 1e6 ? Number(factor.toPrecision(3)) : factor.toExponential(1).replace("+", "")}×`;
  return `${figure} ${direction}${ratioAt ? ` at length ${ratioAt}` : ""}`;
}

function verdictOf({ verdict, message }: Change): string {
  if (verdict === "proved") return verdict;
  return `**${verdict}**${message ? `: ${markdownMessage(message, true)}` : ""}`;
}

function causesOf({ changedDependencies }: Change): string[] {
  if (!changedDependencies) return [];
  return [`its own code is unchanged; see ${someFiles(changedDependencies)}`];
}

function typesOf({ typesIn }: Change): string[] {
  return typesIn ? [`changed on a type in ${someFiles(typesIn)}`] : [];
}

function someFiles(paths: string[]): string {
  return `${paths.slice(0, 3).map(code).join(", ")}${paths.length > 3 ? " and others" : ""}`;
}
