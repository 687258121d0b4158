// The files that have been read, and which of them looked into which.
import { digest } from "../text/digest";
import type { Host, ReadProblem } from "./base/host";
import { memo } from "./base/memo";
import { MAX_CACHED_SOURCE } from "./base/tuning";
import { LOWERING } from "./lower/lowering";
import { Resolver } from "./modules/resolver";
import { type Imports, SourceModule } from "./modules/source-module";
import { parse, type PastLimit } from "./syntax/parse";

export class ModuleGraph implements Imports {
  private readonly texts = new Map<string, string | ReadProblem | undefined>();
  private readonly digests = new Map<string, string>();
  private readonly modules = new Map<string, SourceModule | PastLimit>();
  private readonly consulted = new Map<string, Set<string>>();
  /** How often each path has changed on disk. A link or a folder can change with no text to show it. */
  private readonly diskChanges = new Map<string, number>();
  private resolver: Resolver;
  /** The last version of the file that changed last. Parsing the next one can reuse most of its tree. */
  private edited?: SourceModule;

  constructor(private readonly host: Host) {
    this.resolver = new Resolver(host);
  }

  read(path: string): string | ReadProblem | undefined {
    return memo(this.texts, path, () => this.host.readFile(path));
  }

  /** Differs whenever the file's text does, or anything else that is at `path` on disk. */
  version(path: string): string {
    return memo(this.digests, path, () => {
      const text = this.read(path);
      return `${this.diskChanges.get(path) ?? 0} ${typeof text === "string" ? digest(text) : ""}`;
    });
  }

  module(path: string): SourceModule | PastLimit | undefined {
    const text = this.read(path);
    if (typeof text !== "string") return undefined;
    return memo(this.modules, path, () => {
      const earlier = this.edited?.path === path && this.edited.file.text !== text ? this.edited.file : undefined;
      if (this.edited?.path === path) this.edited = undefined;
      const parsed = parse(path, text, earlier);
      return "limit" in parsed ? parsed : new SourceModule(path, parsed, LOWERING, this);
    });
  }

  load(specifier: string, from: string, wanted?: (text: string) => boolean): SourceModule | undefined {
    const { path, consulted } = this.resolver.resolve(specifier, from);
    const edges = memo(this.consulted, from, () => new Set<string>());
    for (const other of consulted) edges.add(other);
    if (path === undefined) return undefined;
    edges.add(path);
    const text = this.read(path);
    if (typeof text !== "string" || wanted?.(text) === false) return undefined;
    const module = this.module(path);
    return module instanceof SourceModule ? module : undefined;
  }

  /** Every file looked at so far for the sake of `path`. That includes `path` if imports lead back to it. */
  dependencies(path: string): Set<string> {
    const reached = new Set(this.consulted.get(path));
    for (const file of reached) for (const next of this.consulted.get(file) ?? []) reached.add(next);
    return reached;
  }

  changedOnDisk(path: string): void {
    this.diskChanges.set(path, (this.diskChanges.get(path) ?? 0) + 1);
    this.resolver = new Resolver(this.host);
    this.forget(path);
  }

  /** Drops a file, and the modules whose IR may hold its bindings. */
  forget(path: string): void {
    const existed = this.texts.get(path) !== undefined;
    this.texts.delete(path);
    this.digests.delete(path);
    if (!existed || path.endsWith(".json") || /\.d\.[cm]?ts$/.test(path) || !this.host.isFile(path)) {
      this.resolver = new Resolver(this.host);
    }
    const current = this.modules.get(path);
    // Past a syntax error, what is reused can differ from what a new parse would give.
    if (current instanceof SourceModule) this.edited = current.parsed.errors.length === 0 ? current : undefined;
    const stale = new Set([path]);
    for (const file of stale) {
      this.modules.delete(file);
      this.consulted.delete(file);
      for (const [importer, edges] of this.consulted) if (edges.has(file)) stale.add(importer);
    }
  }

  /** Bounds memory on a long run. Call it only between analyses. */
  trim(inUse: string): void {
    const needed = this.dependencies(inUse).add(inUse);
    const others = [...this.modules.keys()].filter((path) => !needed.has(path));
    const size = others.reduce((sum, path) => sum + (this.read(path) as string).length, 0);
    if (size <= MAX_CACHED_SOURCE) return;
    for (const path of others)
      for (const table of [this.modules, this.consulted, this.texts, this.digests]) table.delete(path);
  }
}
