// The files that have been read, and which of them looked into which.
import { mentionsAnnotation } from "../annotations/mentions";
import { digest } from "../text/digest";
import { closure, memo } from "../text/memo";
import { baseName } from "../text/paths";
import type { Host, ReadProblem } from "./base/host";
import { MAX_CACHED_SOURCE } from "./base/tuning";
import { LOWERING } from "./lower/lowering";
import { type Asked, type Wanted, withWanted } from "./modules/asked";
import { importsIn, specifiersIn, type WrittenImport } from "./modules/import-text";
import { type Resolution, Resolver } from "./modules/resolver";
import { type Imports, SourceModule } from "./modules/source-module";
import { changedImports } from "./mutation/importers";
import { mayPatch, patchesInSight } from "./mutation/patches";
import { prelude } from "./prelude";
import { parse, type Parsed, type PastLimit } from "./syntax/parse";

interface Scan {
  imports: WrittenImport[];
  /** With those that only import types. */
  specifiers: string[];
}

/** What only its importers ask, so that an edit to the file itself need not pay for it. */
interface Marks {
  mayPatch: boolean;
  mayAnnotateTypes: boolean;
}

export class ModuleGraph implements Imports {
  private readonly texts = new Map<string, string | ReadProblem | undefined>();
  private readonly digests = new Map<string, string>();
  /** A tree outlasts its module, which goes when anything that it imports changes. */
  private readonly trees = new Map<string, Parsed | PastLimit>();
  private readonly modules = new Map<string, SourceModule | PastLimit>();
  private readonly consulted = new Map<string, Set<string>>();
  /** The modules whose trees each file has used. It outlasts an edit, as the next version will use much the same. */
  private readonly used = new Map<string, Set<string>>();
  /** What its importers have asked of each module. */
  private readonly asked = new Map<string, Asked>();
  /** What each file's text shows without a parse, and the files that its imports lead to. */
  private readonly scans = new Map<string, Scan>();
  private readonly marks = new Map<string, Marks>();
  private readonly loads = new Map<string, string[]>();
  private readonly typeSources = new Map<string, string[]>();
  /** How often each path has changed on disk. A link or a folder can change with no text to show it. */
  private readonly diskChanges = new Map<string, number>();
  private resolver: Resolver;
  /** How often any file has changed. */
  changes = 0;
  readonly prelude = prelude;
  /** The last version of the file that changed last. The next one takes over most of its tree and its scopes. */
  private edited?: SourceModule;

  constructor(private readonly host: Host) {
    this.resolver = new Resolver(host);
  }

  read(path: string): string | ReadProblem | undefined {
    return memo(this.texts, path, () => asCode(path, this.host.readFile(path)));
  }

  /** Differs whenever the file's text does, or anything else that is at `path` on disk. */
  version(path: string): string {
    return memo(this.digests, path, () => {
      const text = this.read(path);
      return `${this.diskChanges.get(path) ?? 0} ${typeof text === "string" ? digest(text) : ""}`;
    });
  }

  /** Differs whenever the file changes in a way that its importers may see without asking for its module. */
  surface(path: string): string {
    return JSON.stringify([this.diskChanges.get(path), this.scan(path), this.marksOf(path)]);
  }

  module(path: string): SourceModule | PastLimit | undefined {
    const text = this.read(path);
    if (typeof text !== "string") return undefined;
    return memo(this.modules, path, () => {
      const earlier = this.edited?.path === path ? this.edited : undefined;
      if (earlier) this.edited = undefined;
      // Past a syntax error, what is reused can differ from what a new parse would give.
      const lendsNodes = earlier?.parsed.errors.length === 0 && earlier.file.text !== text;
      const parsed = memo(this.trees, path, () => parse(path, text, lendsNodes ? earlier.file : undefined));
      const lent = earlier && { shared: earlier.shared, scopes: lendsNodes ? earlier.bound : undefined };
      return "limit" in parsed ? parsed : new SourceModule(path, parsed, LOWERING, this, lent);
    });
  }

  /** The module to analyse. What it does to built-ins, or to what it imports, holds for the code that it imports too. */
  entry(path: string): SourceModule | PastLimit | undefined {
    const module = this.module(path);
    const isPatched =
      module instanceof SourceModule &&
      (module.derive(patchesInSight).size > 0 || module.derive(changedImports).length > 0);
    return isPatched ? module.derive(withPatchedImports, this) : module;
  }

  load(specifier: string, from: string, wanted: Wanted): SourceModule | undefined {
    const { code, types } = this.resolve(specifier, from);
    const path = wanted === "types" ? types : code;
    return path === undefined ? undefined : this.use(path, from, wanted);
  }

  problemWith(specifier: string, from: string): string {
    const { code, problem = `no file or package \`${specifier}\` was found` } = this.resolve(specifier, from);
    if (code === undefined) return problem;
    const isRead = this.module(code) instanceof SourceModule;
    return `\`${baseName(code)}\` ${isRead ? "has no such export that Olver can find" : "is too large or cannot be read"}`;
  }

  possiblePatchers(from: string): SourceModule[] {
    return [...closure([from], (path) => this.loadedBy(path))]
      .filter((path) => path !== from && this.marksOf(path).mayPatch)
      .flatMap((path) => this.use(path, from, "code") ?? []);
  }

  annotatedTypeSources(from: string): SourceModule[] {
    const typesOf = (path: string): string[] =>
      this.scan(path).specifiers.flatMap((specifier) => {
        const found = this.resolve(specifier, path).types;
        return found && (specifier.startsWith(".") || !found.includes("/node_modules/")) ? [found] : [];
      });
    return [...closure([from], (path) => memo(this.typeSources, path, () => typesOf(path)))]
      .filter((path) => path !== from && this.marksOf(path).mayAnnotateTypes)
      .flatMap((path) => this.use(path, from, "types") ?? []);
  }

  loadOrder(from: string): string[] {
    const [order, seen, stack] = [[] as string[], new Set([from]), [from]];
    while (stack.length > 0) {
      const next = this.loadedBy(stack.at(-1)!).find((path) => !seen.has(path));
      if (next === undefined) order.push(stack.pop()!);
      else {
        seen.add(next);
        stack.push(next);
      }
    }
    return order;
  }

  private use(path: string, from: string, wanted: Wanted): SourceModule | undefined {
    this.asked.set(path, withWanted(this.asked.get(path), wanted));
    memo(this.used, from, () => new Set()).add(path);
    const module = this.module(path);
    return module instanceof SourceModule ? module : undefined;
  }

  /** An installed package is entered only where it is imported for its effect. */
  private loadedBy(from: string): string[] {
    return memo(this.loads, from, () =>
      this.scan(from).imports.flatMap(({ specifier, forEffect }) => {
        const path = this.resolve(specifier, from).code;
        return path && (forEffect || specifier.startsWith(".") || !path.includes("/node_modules/")) ? [path] : [];
      }),
    );
  }

  private scan(path: string): Scan {
    return memo(this.scans, path, () => {
      const text = this.textOf(path);
      return { imports: importsIn(text), specifiers: specifiersIn(text) };
    });
  }

  private marksOf(path: string): Marks {
    return memo(this.marks, path, () => {
      const text = this.textOf(path);
      const mayAnnotateTypes = mentionsAnnotation(text) && /\b(type|interface|class)\s|:\s*\{/.test(text);
      return { mayPatch: mayPatch(text), mayAnnotateTypes };
    });
  }

  private textOf(path: string): string {
    const read = this.read(path);
    return typeof read === "string" ? read : "";
  }

  /** From now on, `from` depends on the file that is found, and on all that was looked at to find it. */
  private resolve(specifier: string, from: string): Resolution {
    const written = this.scan(from).imports.filter((each) => each.specifier === specifier);
    const resolution = this.resolver.resolve(specifier, from, new Set(written.map(({ loader }) => loader)));
    const edges = memo(this.consulted, from, () => new Set<string>());
    for (const other of [...resolution.consulted, resolution.code, resolution.types]) if (other) edges.add(other);
    return resolution;
  }

  /** Every file looked at so far for the sake of `path`. That includes `path` if imports lead back to it. */
  dependencies(path: string): Set<string> {
    return closure(this.consulted.get(path) ?? [], (file) => this.consulted.get(file));
  }

  /** What has been asked of this version of `path` so far. It bears on `path` itself only if imports lead back to it. */
  askedOf(path: string): Asked | undefined {
    return this.asked.get(path);
  }

  changedOnDisk(path: string): void {
    this.diskChanges.set(path, (this.diskChanges.get(path) ?? 0) + 1);
    this.resolver = new Resolver(this.host);
    this.forget(path);
  }

  /** Drops a file, and the modules whose IR may hold its bindings. */
  forget(path: string): void {
    this.changes++;
    const existed = this.texts.get(path) !== undefined;
    for (const table of [this.texts, this.digests, this.trees, this.scans, this.marks]) table.delete(path);
    if (!existed || path.endsWith(".json") || /\.d\.[cm]?ts$/.test(path) || !this.host.isFile(path)) {
      this.resolver = new Resolver(this.host);
    }
    const current = this.modules.get(path);
    if (current instanceof SourceModule) this.edited = current;
    const stale = new Set([path]);
    for (const file of stale) {
      for (const table of [this.modules, this.asked, this.consulted, this.loads, this.typeSources]) table.delete(file);
      for (const [importer, edges] of this.consulted) if (edges.has(file)) stale.add(importer);
    }
  }

  /** Bounds memory on a long run. Call it only between analyses. */
  trim(inUse: string): void {
    const needed = closure([inUse], (path) => this.used.get(path));
    const others = [...this.trees.keys()].filter((path) => !needed.has(path));
    const size = others.reduce((sum, path) => sum + (this.read(path) as string).length, 0);
    if (size <= MAX_CACHED_SOURCE) return;
    // What was consulted stays: a module that is kept may rest on the text of one that goes.
    for (const path of others)
      for (const table of [this.modules, this.trees, this.used, this.texts, this.digests]) table.delete(path);
  }
}

/** JSON is read as a module that exports it. */
function asCode(path: string, text: string | ReadProblem | undefined): string | ReadProblem | undefined {
  if (typeof text !== "string" || !path.endsWith(".json")) return text;
  try {
    JSON.parse(text);
    return `export = ${text}`;
  } catch {
    return { code: "unreadable", message: "This file is not valid JSON." };
  }
}

/**
 * A copy of `entry` whose imports lead to copies, each of which has the patches of `entry` in sight. The modules
 * themselves will not do: their IR is shared with importers that replace nothing.
 */
function withPatchedImports(entry: SourceModule, graph: Imports): SourceModule {
  const copies = new Map<string, SourceModule>();
  const copyOf = ({ path, parsed }: SourceModule): SourceModule =>
    memo(copies, path, () => new SourceModule(path, parsed, LOWERING, imports));
  const imports: Imports = {
    prelude,
    root: entry.derive(changedImports).length > 0 ? () => copyOf(entry) : undefined,
    problemWith: (specifier, from) => graph.problemWith(specifier, from),
    loadOrder: (from) => graph.loadOrder(from),
    load(specifier, from, wanted) {
      const module = graph.load(specifier, from, wanted);
      return module && copyOf(module);
    },
    annotatedTypeSources: (from) => graph.annotatedTypeSources(from),
    possiblePatchers: (from) => [entry, ...entry.possiblePatchers(), ...graph.possiblePatchers(from)],
  };
  return copyOf(entry);
}
