// The analyses of one open document's functions, kept across edits that cannot change them.
import {
  type Fingerprint,
  fingerprintOf,
  fingerprintOfRewrites,
  type Reads,
  withMethodsRead,
} from "../frontend/fingerprint";
import type { ModuleGraph } from "../frontend/graph";
import { type Subject, subjectsOf } from "../frontend/subject";
import { memo } from "../text/memo";
import { encloses, type Span } from "../text/span";
import type { AnalysisOptions, FunctionAnalysis } from "./analysis";
import { ENTRIES_PER_FUNCTION, SPARE_ENTRIES } from "./tuning";

/** Each file that had been looked at through an import, with its version. */
type Versions = ReadonlyMap<string, string>;

interface Entry extends Fingerprint {
  analysis: FunctionAnalysis;
  /** What its fingerprint takes in beyond the words of the function. */
  reads?: Reads;
  versions: Versions;
  /** If it offers a rewrite, the fingerprint of what makes that safe. */
  rewrites?: string;
}

export class FunctionCache {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, Entry>();
  /** Whether each is current. Most entries share one, so it is checked once after a change. */
  private checked = { changes: -1, isCurrent: new Map<Versions, boolean>() };
  private lastVersions: Versions = new Map();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly path: string,
  ) {}

  /** The files behind the analyses found since the last change, which the graph did not see being read. */
  get dependencies(): string[] {
    return [...this.checked.isCurrent].flatMap(([versions, isCurrent]) => (isCurrent ? [...versions.keys()] : []));
  }

  /** Facts are most of an analysis, and slow to move. */
  find(subject: Subject, options: AnalysisOptions, withFacts: boolean): FunctionAnalysis | undefined {
    const named = subject.module.derive(fingerprintIn, subject);
    const key = keyOf(named, options);
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    if (entry.rewrites && entry.rewrites !== fingerprintOfRewrites(subject)) return undefined;
    const now = entry.reads ? fingerprintOf(subject, entry.reads) : named;
    if (now.key !== entry.key || !this.isCurrent(entry.versions)) return undefined;
    // The entry stays as it was made, so that its moved copies die young.
    this.entries.set(key, entry);
    return moved(withFacts ? entry.analysis : { ...entry.analysis, facts: [] }, entry.parts, now.parts);
  }

  /** Runs `analyse`, and keeps its result. */
  make(subject: Subject, options: AnalysisOptions, analyse: () => FunctionAnalysis): FunctionAnalysis {
    const named = subject.module.derive(fingerprintIn, subject);
    const [analysis, methods] = withMethodsRead(subject.module, analyse);
    // A string cut from the document keeps all of that version alive, and a copy does not.
    const kept = structuredClone({ analysis, methods });
    const rewrites = offersRewrite(analysis) ? fingerprintOfRewrites(subject) : undefined;
    const looked = this.versionsNow();
    const asked = looked.has(this.path) ? this.graph.askedOf(this.path) : undefined;
    const reads = methods.length > 0 || asked ? { methods: kept.methods, asked } : undefined;
    const fingerprint = reads ? fingerprintOf(subject, reads) : named;
    // A wider fingerprint may look at more files.
    const versions = reads ? this.versionsNow() : looked;
    this.entries.set(keyOf(named, options), { ...fingerprint, analysis: kept.analysis, reads, versions, rewrites });
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= ENTRIES_PER_FUNCTION * subjectsOf(subject.module).length + SPARE_ENTRIES) break;
      this.entries.delete(oldest);
    }
    return analysis;
  }

  private versionsNow(): Versions {
    const { graph, lastVersions } = this;
    const paths = [...graph.dependencies(this.path)];
    const isSame = paths.length === lastVersions.size && paths.every((path) => lastVersions.has(path));
    if (isSame && this.isCurrent(lastVersions)) return lastVersions;
    return (this.lastVersions = new Map(paths.map((path) => [path, this.versionOf(path)])));
  }

  private isCurrent(versions: Versions): boolean {
    const { graph } = this;
    if (this.checked.changes !== graph.changes) this.checked = { changes: graph.changes, isCurrent: new Map() };
    return memo(this.checked.isCurrent, versions, () =>
      [...versions].every(([path, old]) => this.versionOf(path) === old),
    );
  }

  /** The rest of the document itself is for fingerprints to tell. */
  private versionOf(path: string): string {
    return path === this.path ? this.graph.surface(path) : this.graph.version(path);
  }
}

function offersRewrite({ diagnostics }: FunctionAnalysis): boolean {
  return diagnostics.some(({ remedies }) => remedies?.some(({ rewrite }) => rewrite));
}

function fingerprintIn(_: unknown, subject: Subject): Fingerprint {
  return fingerprintOf(subject);
}

function keyOf({ key }: Fingerprint, { depth, range, mathUlps, facts, withoutRemedies }: AnalysisOptions): string {
  return `${depth} ${range?.join()} ${mathUlps} ${!!facts} ${!!withoutRemedies} ${key}`;
}

/** `analysis`, with each span in one of the parts `from` taken to the same place in its counterpart. */
function moved(analysis: FunctionAnalysis, from: Span[][], to: Span[][]): FunctionAnalysis {
  if (from.every((part, index) => part.every(({ start }, at) => start === to[index][at].start))) return analysis;
  const shiftOf = (span: Span): number | undefined => {
    for (let index = 0; index < from.length; index++) {
      const at = from[index].findIndex((piece) => encloses(piece, span));
      if (at >= 0) return to[index][at].start - from[index][at].start;
    }
    return undefined;
  };
  // That of a class or of a method that was not read has its ends in different pieces.
  const moveSpan = (span: Span): Span => {
    const { file, start, end } = span;
    const whole = shiftOf(span);
    const first = whole ?? shiftOf({ file, start, end: start + 1 }) ?? 0;
    return { file, start: start + first, end: end + (whole ?? shiftOf({ file, start: end - 1, end }) ?? 0) };
  };
  const move = (data: unknown): unknown => {
    if (typeof data !== "object" || data === null) return data;
    if (Array.isArray(data)) return data.map(move);
    if ("file" in data) return moveSpan(data as Span);
    const copy: Record<string, unknown> = { ...data };
    // A witness holds the user's own data, and no span.
    for (const name in copy) if (name !== "witness") copy[name] = move(copy[name]);
    return copy;
  };
  return move(analysis) as FunctionAnalysis;
}
