import type { Span } from "../text/span";
import type { ClaimAnnotation, Contract } from "./contract";
import type { Expression } from "./expression";
import type { Shape } from "./shape";
import type { Statement } from "./statement";

/** A variable, compared by identity. An import is the very binding that the other module exports, but see `original`. */
export interface Binding {
  name: string;
  span: Span;
  /** Whether anything assigns to it besides its one initialiser. */
  reassigned: boolean;
  /** The function that declares it; a module's is its `<module>`. Absent for a free index. */
  owner?: () => FunctionIR;
  /**
   * Its initialiser, for code that reads it without having run its declaration: a module constant, an
   * imported function, a constant of an enclosing function. It uses no temporary that it does not assign.
   * `declare const` and imports that cannot be resolved give an `unsupported`. Parameters have none.
   */
  definition?: () => Expression;
  /**
   * Where it holds an object and is read from outside: whether that object is still as `definition` made it.
   * `exported` means that no code in sight changes it, but code out of sight could.
   */
  contents?: () => "fixed" | "exported" | "changed";
  /**
   * Present where `definition` may not tell what it holds: the top level assigns it, fills it, or reads such a variable
   * to make it. It gives a binding for what the top level left, unless that is not known or later code changes it.
   */
  loaded?: () => Binding | undefined;
  /** For an import that its module changes, and so has a binding of its own for: the exporter's. */
  original?: Binding;
  /** Its definition is a `namespace`, which can be told without lowering that. */
  isNamespace?: boolean;
  /** Code out of sight could give it another value. */
  isExposed?: boolean;
  /** It is what a top level left, and so says nothing of the time while that is still running. */
  isLoaded?: boolean;
  /** For a static getter, which is run at each read. */
  getter?: () => FunctionIR;
}

export interface Parameter {
  /** A temporary, where the parameter is a pattern. */
  binding: Binding;
  /** For a rest parameter, that of the array. */
  shape: Shape;
  rest: boolean;
}

/** The name of a top level, as a function. */
export const MODULE = "<module>";

export interface FunctionIR {
  /** `dot`, `Vector.length`, `<module>`. */
  name: string;
  span: Span;
  nameSpan: Span;
  /** The text that its spans lie in, for messages to quote. */
  fileText: string;
  /** The function that it is written in; absent for `<module>`. */
  parent?: () => FunctionIR;
  parameters: Parameter[];
  /** An arrow takes `this` from where it was made. */
  arrow: boolean;
  /** Arrows, methods and async functions have none, unless they are generators. */
  hasPrototype?: boolean;
  /** Calling it gives a promise or an iterator, not what it returns. */
  deferred?: "async" | "generator";
  /** One of `locals`, which holds `arguments` as an array. */
  argumentsObject?: Binding;
  /** For a function that the top level may give properties: those, and the ones of its `prototype`. */
  loaded?: () => ClassIR | undefined;
  thisShape: Shape;
  returnShape: Shape;
  /** Made afresh at each call: names in patterns, `var`s and temporaries, but not `parameters`. */
  locals: Binding[];
  /** Applies defaults and takes patterns apart. */
  prologue: Statement[];
  /** Absent where the function is only declared. */
  body?: Statement;
  /** The bindings of enclosing functions and modules that it, or a function inside it, mentions. */
  captures: Binding[];
  usesThis: boolean;
  contract: Contract;
  /** Every claim that is its to answer for: the contract's, its statements', and those in its unnamed callbacks. */
  claims: ClaimAnnotation[];
}

export interface Member {
  method?: () => FunctionIR;
  getter?: () => FunctionIR;
  setter?: () => FunctionIR;
  /** What the top level left on the prototype. */
  value?: Binding;
  accessors?: { get?: Binding; set?: Binding };
  /** Only a subclass defines it. */
  isAbstract?: boolean;
  /** A subclass in sight overrides it, or code assigns to it, so an instance of unknown origin may have another. */
  overridden: boolean;
  /** It is a plain value on the prototype, which a field of the same name hides. Its getter gives an unknown value. */
  isDefault?: boolean;
}

export interface SymbolMember {
  /** As in `[Symbol.iterator]`. */
  key: string;
  /** Absent for a field or an accessor. */
  method?: () => FunctionIR;
}

export interface Declared {
  /** Its name. */
  binding?: Binding;
  /** One whose key is a well-known symbol is named as in `[Symbol.iterator]`. */
  members: ReadonlyMap<string, Member>;
  statics: ReadonlyMap<string, Expression>;
  /** Which of `statics` are methods. A field may hold a function too. */
  staticMethods: ReadonlySet<string>;
  staticAccessors: ReadonlyMap<string, Member>;
  /** It has a `static [Symbol.hasInstance]`, which is not among `statics`. */
  hasInstanceHook: boolean;
  /** It has no static block, decorator or computed name. */
  isComplete: boolean;
}

export interface ClassIR {
  name: string;
  span: Span;
  parent?: Expression;
  /** Absent where the class has the implicit one. */
  construct?: () => FunctionIR;
  /** Stores the field initialisers into `this`. Parameter properties are stores in `construct`. */
  initialiseFields?: () => FunctionIR;
  /** Own instance members, not inherited ones. */
  member: (name: string) => Member | undefined;
  /** As `Member.overridden`, for a member that it has from a parent. */
  isInheritedButOverridden?: (name: string) => boolean;
  /** Static methods and fields, each with a `definition`. */
  staticMember: (name: string) => Binding | undefined;
  /** What other code is meant to use of those two. */
  publicNames: () => { members: string[]; statics: string[] };
  /** Its instances' members with a computed key. Nothing where `member` and these may not tell all that a conversion runs. */
  symbolMembers?: () => SymbolMember[] | undefined;
  /** Whether it may have a `Symbol.hasInstance`. A `class` also inherits that of its `parent`. */
  redefinesInstanceOf: () => boolean;
  /** Where it was read off the top level's memory: the same for any two that share a prototype. */
  identity?: object;
  /** What a `class` declares, whatever other code does to it afterwards. */
  declared?: () => Declared;
}

export function identityOf(ir: ClassIR): object {
  return ir.identity ?? ir;
}

/**
 * Built-ins that are written in JavaScript, so that no analysis needs its own `map` or `Map`. Keys are
 * `Array.prototype.map`, `Object.values`, `Map`. Each value is a `function` or a `class`, with its spans in
 * `BUILT_IN_FILE`. frontend/prelude-source.ts lists the intrinsics that they use.
 */
export type Prelude = (name: string) => Expression | undefined;

/** Globals that only the prelude and lowering can name. */
export const INTRINSICS: ReadonlySet<string> = new Set(["arrayLike", "enumerableKeys", "listOf"]);
