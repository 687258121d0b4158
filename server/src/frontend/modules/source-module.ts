import type { ts } from "ts-morph";
import type { Binding, ClassIR, FunctionIR, Prelude } from "../../ir/program";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import { bind } from "../scopes/binder";
import type { Scopes, Variable } from "../scopes/scopes";
import type { ClassNode, Owner } from "../syntax/nodes";
import { parse, type Parsed } from "../syntax/parse";
import type { Wanted } from "./asked";

export interface Imports {
  /** The file that will run, or the one that declares its types. */
  load(specifier: string, from: string, wanted: Wanted): SourceModule | undefined;
  /** Why there is no code to load, as a clause. */
  problemWith(specifier: string, from: string): string;
  /** Of the files that have been loaded when the code of `from` runs, those that may replace a built-in. */
  possiblePatchers(from: string): SourceModule[];
  /** The files that its types may come from, if their text has both a type and an annotation. */
  annotatedTypeSources(from: string): SourceModule[];
  /** The paths of `from` and of the project's files that it loads, in the order that their top levels run. */
  loadOrder(from: string): string[];
  readonly prelude: Prelude;
  /** The module under analysis, where its code changes what others export. */
  root?(): SourceModule;
}

/**
 * What `lower/` does, for the folders below it: a shape names its class, and a contract names variables. This is the
 * only way up. It is reached through `functionOf`, `classOf` and `bindingOf`, which make each thing once.
 */
export interface Lowering {
  makeFunction(module: SourceModule, node: Owner): FunctionIR;
  makeClass(module: SourceModule, node: ClassNode): ClassIR;
  makeBinding(module: SourceModule, variable: Variable): Binding;
}

export type Importer = Pick<SourceModule, "path" | "import" | "importTypes">;

function importerOf(path: string, imports: Imports | undefined): Importer {
  return {
    path,
    import: (specifier, name) => imports?.load(specifier, path, name === undefined ? "code" : { name }),
    importTypes: (specifier) => imports?.load(specifier, path, "types"),
  };
}

const byTopLevel = new WeakMap<FunctionIR, SourceModule>();

/** One version of one file. All that is worked out from it is kept here, and goes when the file changes. */
export class SourceModule {
  readonly file: ts.SourceFile;
  /** What the versions of one file, and the copies on which edits are tried, have in common. See `lasting`. */
  readonly shared: Map<unknown, unknown>;
  /** Its imports, without itself. A version that is kept alive keeps all later ones alive, through the nodes that they share. */
  readonly importer: Importer;
  /** Its scopes, once they are needed. A file that only lends its types has none. */
  bound?: Scopes;
  private readonly derived = new Map<unknown, Map<unknown, unknown>>();

  constructor(
    readonly path: string,
    readonly parsed: Parsed,
    private readonly lowering: Lowering,
    private readonly imports?: Imports,
    earlier?: { shared: Map<unknown, unknown>; scopes?: Scopes },
  ) {
    this.file = parsed.file;
    this.bound = earlier?.scopes && bind(parsed.file, earlier.scopes);
    this.shared = earlier?.shared ?? new Map();
    this.importer = importerOf(path, imports);
  }

  /** The module whose top level this is. */
  static withTopLevel(fn: FunctionIR): SourceModule | undefined {
    return byTopLevel.get(fn);
  }

  /** This file with another text, for trying an edit. No other file imports it, and nothing keeps it. */
  withText(text: string): SourceModule | undefined {
    const parsed = parse(this.path, text);
    if ("limit" in parsed) return undefined;
    return new SourceModule(this.path, parsed, this.lowering, this.imports, { shared: this.shared });
  }

  get scopes(): Scopes {
    return (this.bound ??= bind(this.file));
  }

  get prelude(): Prelude {
    return this.imports?.prelude ?? (() => undefined);
  }

  get root(): SourceModule | undefined {
    return this.imports?.root?.();
  }

  /** With `name`, the caller looks that up among the exports, and goes no further unless it is declared there. */
  import(specifier: string, name?: string): SourceModule | undefined {
    return this.importer.import(specifier, name);
  }

  importTypes(specifier: string): SourceModule | undefined {
    return this.importer.importTypes(specifier);
  }

  problemWith(specifier: string): string | undefined {
    return this.imports?.problemWith(specifier, this.path);
  }

  possiblePatchers(): SourceModule[] {
    return this.imports?.possiblePatchers(this.path) ?? [];
  }

  annotatedTypeSources(): SourceModule[] {
    return this.imports?.annotatedTypeSources(this.path) ?? [];
  }

  loadOrder(): string[] {
    return this.imports?.loadOrder(this.path) ?? [];
  }

  functionOf(node: Owner): FunctionIR {
    const fn = this.derive(this.lowering.makeFunction, node);
    if (node === this.file) byTopLevel.set(fn, this);
    return fn;
  }

  classOf(node: ClassNode): ClassIR {
    return this.derive(this.lowering.makeClass, node);
  }

  bindingOf(variable: Variable): Binding {
    return (variable.binding ??= this.lowering.makeBinding(this, variable));
  }

  span(node: ts.Node): Span {
    return { file: this.path, start: node.getStart(this.file), end: node.end };
  }

  text({ start, end }: Span): string {
    return this.file.text.slice(start, end);
  }

  /** `make()`, kept for all versions of the file. Whoever reads it must see that it is still true. */
  lasting<Value>(make: () => Value): Value {
    return memo(this.shared, make, make) as Value;
  }

  /** `make(this, key)`, worked out once. */
  derive<Value>(make: (module: SourceModule) => Value): Value;
  derive<Key, Value>(make: (module: SourceModule, key: Key) => Value, key: Key): Value;
  derive(make: (module: SourceModule, key: unknown) => unknown, key?: unknown): unknown {
    const table = memo(this.derived, make, () => new Map());
    return memo(table, key, () => make(this, key));
  }
}
