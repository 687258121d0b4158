// Finds each function of the base again in the working tree, though it moved or was renamed.
import { MODULE } from "../ir/program";
import { groupBy, memo, once } from "../text/memo";
import type { Located, Snapshot } from "./change";
import { MIN_LIKENESS } from "./tuning";

export interface Match {
  before?: Located;
  after?: Located;
}

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\p{ID_Continue}$]+|\S/gu;
/** A formatter, or a move to another file, adds and removes these. */
const INSIGNIFICANT = /^(?:\/[/*]|(?:[;,]|export|default)$)/;

export function tokensOf(code: string): string[] {
  return (code.match(TOKEN) ?? []).filter((token) => !INSIGNIFICANT.test(token));
}

export function matchFunctions(base: Snapshot, head: Snapshot): Match[] {
  const [before, after] = [functionsOf(base), functionsOf(head)];
  const unmatched = new Set(before);
  const matches = new Map<Located, Located>();
  const survivingFiles = new Set(after.map(pathOf));
  const [inBase, inHead] = [standsIn(base), standsIn(head)];
  // A function that only lost its annotations has not moved, even if a twin of it gained some.
  const isTwin = (old: Located, current: Located): boolean =>
    (pathOf(old) !== pathOf(current) || ownNameOf(old) !== ownNameOf(current)) && (inHead(old) || inBase(current));

  /** Matches those with equal keys, the most alike first. */
  const matchBy = (
    keyOf: (located: Located) => string,
    accepts = (_old: Located, _score: number): boolean => true,
  ): void => {
    const candidates = groupBy(unmatched, keyOf);
    const scored = after
      .filter((current) => !matches.has(current))
      .flatMap((current) =>
        (candidates.get(keyOf(current)) ?? []).map((old) => ({ old, current, score: likeness(old, current) })),
      );
    for (const { old, current, score } of scored.sort((a, b) => b.score - a.score)) {
      if (matches.has(current) || !unmatched.has(old) || !accepts(old, score) || isTwin(old, current)) continue;
      matches.set(current, old);
      unmatched.delete(old);
    }
  };

  matchBy((located) => `${pathOf(located)}\0${located.fn.name}`);
  matchBy(
    ({ fn }) => fn.name,
    (old, score) => score >= MIN_LIKENESS || (!survivingFiles.has(pathOf(old)) && old.fn.name !== MODULE),
  );
  matchBy(({ code }) => code().join(" "));
  return [
    ...after.map((current) => ({ before: matches.get(current), after: current })),
    ...[...unmatched].map((old) => ({ before: old })),
  ];
}

function functionsOf({ files }: Snapshot): Located[] {
  return files.flatMap((file) =>
    file.analysis.functions.map((fn) => {
      const code = once(() => tokensOf(sourceOf({ file, fn })).filter((token) => token !== ownNameOf({ fn })));
      return { file, fn, code };
    }),
  );
}

/** Whether a function of the other side stands in this one too, in the same file and with the same name and code. */
function standsIn(side: Snapshot): (located: Located) => boolean {
  const spelling = (code: string): string => ` ${tokensOf(code).join(" ")} `;
  const files = new Map<string, string>();
  return (located) => {
    const path = pathOf(located);
    return memo(files, path, () => spelling(side.textOf(path) ?? "")).includes(spelling(sourceOf(located)));
  };
}

function sourceOf({ file, fn }: Omit<Located, "code">): string {
  return file.analysis.text.slice(fn.span.start, fn.span.end);
}

function ownNameOf({ fn: { name } }: Pick<Located, "fn">): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

function pathOf({ file }: Located): string {
  return file.analysis.path;
}

/** Dice's coefficient on pairs of neighbouring tokens. */
function likeness(a: Located, b: Located): number {
  const [first, second] = [a, b].map(
    (located) => new Set(located.code().map((token, index, all) => `${all[index - 1]} ${token}`)),
  );
  const shared = [...first].filter((pair) => second.has(pair)).length;
  return (2 * shared) / (first.size + second.size) || 0;
}
