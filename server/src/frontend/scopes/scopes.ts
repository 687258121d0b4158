import type { ts } from "ts-morph";
import type { Binding } from "../../ir/program";
import type { FunctionNode, Owner } from "../syntax/nodes";

export type VariableKind =
  | "const"
  | "let"
  | "var"
  | "parameter"
  | "function"
  | "class"
  | "import"
  | "enum"
  | "enumMember"
  | "namespace"
  /** `declare const x`, or a global that is assigned but never declared. */
  | "outside"
  /** `export default value` and CommonJS's `exports.name`. */
  | "export";

/** The name, among a module's exports, of `module.exports = value` and `export = value`. */
export const WHOLE_EXPORT = "export=";

/** A declared name of a value. */
export interface Variable {
  name: string;
  kind: VariableKind;
  scope: Scope;
  /** Several for overloads, merged declarations and a repeated `var`. */
  declarations: ts.Node[];
  /** Every mention but the declarations. */
  uses: ts.Node[];
  reassigned: boolean;
  /** It is assigned as a property of the global object. */
  isSetAsGlobal?: boolean;
  /** Whether a `var` may be read before its initialiser runs. Filled in by `varies`. */
  readEarly?: boolean;
  /** Mentioned in a function inside the one that declares it. */
  captured: boolean;
  exported: boolean;
  /** Why reads of it cannot be modelled: a noun phrase. */
  opaque?: string;
  /** Of an enum or namespace. */
  members?: Scope;
  /** Of an import. Without `name`, it stands for the whole module. */
  imported?: { specifier: string; name?: string; required?: boolean };
  /** Filled in by `SourceModule.bindingOf`. */
  binding?: Binding;
  /** The last version of the file that has it. */
  version?: number;
}

export interface Scope {
  parent?: Scope;
  owner: Owner;
  variables: Map<string, Variable>;
  /** The `with` or `eval` that may add variables to it at run time, and so hide outer ones. */
  dynamic?: string;
}

export interface Scopes {
  /** How many versions of the file handed their scopes down to these. */
  version: number;
  top: Scope;
  /** By the node that opens each. That of a function holds its parameters. */
  opened: Map<ts.Node, Scope>;
  /** For declarations and mentions alike. */
  variables: Map<ts.Node, Variable>;
  /** Mentions whose meaning `with` or `eval` may change. */
  uncertain: Map<ts.Node, string>;
  /** Mentions of names that nothing declares. */
  globals: Map<string, ts.Identifier[]>;
  functions: FunctionNode[];
  classes: ts.ClassLikeDeclaration[];
  /** Writes to properties, by name; `*` where the key is computed. */
  stores: Map<string, ts.AccessExpression[]>;
  /** For each function that lies in no other. */
  insides: Map<FunctionNode, Inside>;
}

export interface Mention {
  node: ts.Identifier;
  name: string;
  scope: Scope;
  written: boolean;
  /** Set once it is found to mean a variable of a function. */
  isLocal: boolean;
}

/** What the parameters and body of one function add to `Scopes`. The next version of the file may take it over. */
export interface Inside {
  opened: [ts.Node, Scope][];
  declared: Variable[];
  /** The mentions of what it does not declare, whose meaning an edit elsewhere may change. */
  free: Mention[];
  functions: FunctionNode[];
  classes: ts.ClassLikeDeclaration[];
  stores: ts.AccessExpression[];
  /** Whether it is the same whatever code is around it. If not, it is made again. */
  isSelfContained?: boolean;
}

export function lookUp(scope: Scope | undefined, name: string): Variable | undefined {
  for (; scope; scope = scope.parent) {
    const variable = scope.variables.get(name);
    if (variable) return variable;
  }
  return undefined;
}

export function* visibleFrom(scope: Scope | undefined): Generator<Variable> {
  for (; scope; scope = scope.parent) yield* scope.variables.values();
}

/** The scope in which `node` itself stands. */
export function scopeAround(scopes: Scopes, node: ts.Node): Scope {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const scope = scopes.opened.get(outer);
    if (scope) return scope;
  }
  return scopes.top;
}

export function newVariable(name: string, kind: VariableKind, scope: Scope, version?: number): Variable {
  return {
    name,
    kind,
    scope,
    declarations: [],
    uses: [],
    reassigned: false,
    captured: false,
    exported: false,
    version,
  };
}
