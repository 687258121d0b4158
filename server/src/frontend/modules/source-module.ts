import type { ts } from "ts-morph";
import type { Span } from "../../text/span";
import { memo } from "../once";
import { bind } from "../syntax/binder";
import type { Parsed } from "../syntax/parse";
import type { Scopes } from "../syntax/scopes";

export interface Imports {
  /** `wanted` sees the file's text first, and can spare parsing it. */
  load(specifier: string, from: string, wanted?: (text: string) => boolean): SourceModule | undefined;
}

/** One version of one file. All that is worked out from it is kept here, and goes when the file changes. */
export class SourceModule {
  readonly file: ts.SourceFile;
  readonly scopes: Scopes;
  private readonly derived = new Map<unknown, Map<unknown, unknown>>();

  constructor(
    readonly path: string,
    readonly parsed: Parsed,
    private readonly imports?: Imports,
  ) {
    this.file = parsed.file;
    this.scopes = bind(parsed.file);
  }

  import(specifier: string, wanted?: (text: string) => boolean): SourceModule | undefined {
    return this.imports?.load(specifier, this.path, wanted);
  }

  span(node: ts.Node): Span {
    return { file: this.path, start: node.getStart(this.file), end: node.end };
  }

  text({ start, end }: Span): string {
    return this.file.text.slice(start, end);
  }

  /** `make(this, key)`, worked out once. */
  derive<Value>(make: (module: SourceModule) => Value): Value;
  derive<Key, Value>(make: (module: SourceModule, key: Key) => Value, key: Key): Value;
  derive(make: (module: SourceModule, key: unknown) => unknown, key?: unknown): unknown {
    const table = memo(this.derived, make, () => new Map());
    return memo(table, key, () => make(this, key));
  }
}
