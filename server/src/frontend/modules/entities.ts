// What a name stands for, through imports, re-exports and namespaces.
import { ts } from "ts-morph";
import { MAX_ALIASES } from "../base/tuning";
import { commonJsName } from "../scopes/commonjs";
import { initialiserOf, varies } from "../scopes/initialisers";
import { lookUp, type Scope, scopeAround, type Variable, WHOLE_EXPORT } from "../scopes/scopes";
import { accessedName, accessOn, isAccess, isCalled, isConstructed } from "../syntax/accesses";
import { hasModifier, Kind, nameOf, unwrap, valueOfProperty } from "../syntax/nodes";
import type { SourceModule } from "./source-module";

/** A declaration that is not an import; without `variable`, the module itself. */
export interface Entity {
  module: SourceModule;
  variable?: Variable;
}

/** Guards against re-exports that go round in a circle. */
type Visited = Set<string | Variable>;

interface ExportTable {
  named: Map<string, { local: string } | { specifier: string; name?: string }>;
  stars: string[];
}

export function exportTable({ file, scopes: { top } }: SourceModule): ExportTable {
  const table: ExportTable = { named: new Map(), stars: [] };
  for (const { name, exported, declarations } of top.variables.values()) {
    if (!exported) continue;
    const isDefault = declarations.some((node) => hasModifier(node, Kind.DefaultKeyword));
    table.named.set(isDefault ? "default" : name.replace(commonJsName(""), ""), { local: name });
  }
  for (const { exportClause, moduleSpecifier } of file.statements.filter(ts.isExportDeclaration)) {
    const specifier = moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier.text : undefined;
    if (exportClause && ts.isNamedExports(exportClause)) {
      for (const { name, propertyName = name } of exportClause.elements) {
        const source = propertyName.text;
        table.named.set(name.text, specifier === undefined ? { local: source } : { specifier, name: source });
      }
    } else if (specifier === undefined) continue;
    else if (exportClause) table.named.set(exportClause.name.text, { specifier });
    else table.stars.push(specifier);
  }
  return table;
}

/** The names that it exports, but for those of `export *`, with what they stand for. */
export function exportsOf(module: SourceModule): [string, Entity][] {
  return [...module.derive(exportTable).named].flatMap(([name, entry]): [string, Entity][] => {
    const entity = "local" in entry ? exportOf(module, name, new Set()) : undefined;
    return entity ? [[name, entity]] : [];
  });
}

function exportOf(module: SourceModule, name: string, visited: Visited): Entity | undefined {
  const key = `${module.path}\0${name}`;
  if (visited.has(key)) return undefined;
  visited.add(key);
  const { named, stars } = module.derive(exportTable);
  const entry = named.get(name);
  if (entry && "local" in entry) return declaredIn(module, module.scopes.top, entry.local, visited);
  if (entry) {
    const source = module.import(entry.specifier, entry.name);
    if (source && entry.name === "default" && hasTwoDefaults(module, source)) return undefined;
    return source && (entry.name === undefined ? { module: source } : exportOf(source, entry.name, visited));
  }
  if (name === WHOLE_EXPORT) return undefined;
  const whole = named.has(WHOLE_EXPORT) ? exportOf(module, WHOLE_EXPORT, visited) : undefined;
  if (name === "default") return whole ?? (ts.isExternalModule(module.file) ? undefined : { module });
  if (whole) return memberOf(whole, name, visited);
  for (const specifier of stars) {
    const source = module.import(specifier, name);
    const found = source && exportOf(source, name, visited);
    if (found) return found;
  }
  return undefined;
}

function declaredIn(module: SourceModule, scope: Scope, name: string, visited: Visited): Entity | undefined {
  const variable = scope.variables.get(name);
  return variable && follow(module, variable, visited);
}

/** What `require` gives. */
export function required(module: SourceModule, visited: Visited = new Set()): Entity {
  return exportOf(module, WHOLE_EXPORT, visited) ?? { module };
}

/** Node takes all of `module.exports` for the default export, and compilers take its `default`. May the uses tell them apart? */
function hasTwoDefaults(importer: SourceModule, source: SourceModule, uses?: readonly ts.Node[]): boolean {
  const { named } = source.derive(exportTable);
  if (ts.isExternalModule(source.file) || !named.has("default") || named.has(WHOLE_EXPORT)) return false;
  const defined = (node: ts.Node | undefined): ts.Node | undefined => node && definitionOf(source, node).node;
  const valueOf = (name: string): ts.Node | undefined => {
    const variable = source.scopes.top.variables.get(commonJsName(name));
    return defined(variable && initialiserOf(variable));
  };
  const differs = (name: string | undefined): boolean => {
    if (name === undefined || !named.has(name)) return false;
    const holder = valueOf("default");
    const property =
      holder &&
      ts.isObjectLiteralExpression(holder) &&
      holder.properties.findLast((each) => nameOf(each.name) === name);
    return !property || defined(valueOfProperty(property)) !== valueOf(name);
  };
  const mayRunInNode = /\.(m?js|mts)$/.test(importer.path);
  const isTelling = (use: ts.Node): boolean => {
    const access = accessOn(use);
    if (access && differs(accessedName(access))) return true;
    // A call of what is not there only throws.
    if (isCalled(access ?? use) || isConstructed(use) || ts.isExpressionWithTypeArguments(use.parent)) return false;
    return mayRunInNode && !(access && named.has(accessedName(access) ?? ""));
  };
  return uses
    ? uses.some(isTelling)
    : mayRunInNode && [...named.keys()].some((name) => !/^(default|__esModule)$/.test(name) && differs(name));
}

export function follow(module: SourceModule, variable: Variable, visited: Visited = new Set()): Entity | undefined {
  if (visited.has(variable)) return undefined;
  visited.add(variable);
  if (variable.kind === "import") {
    const { imported } = variable;
    if (!imported) {
      const { moduleReference } = variable.declarations[0] as ts.ImportEqualsDeclaration;
      return entityNamed(module, moduleReference, visited);
    }
    const source = module.import(imported.specifier, imported.name);
    if (!source || (imported.name === "default" && !imported.required && hasTwoDefaults(module, source, variable.uses)))
      return undefined;
    if (imported.name !== undefined) return exportOf(source, imported.name, visited);
    return imported.required ? required(source, visited) : { module: source };
  }
  const value = variable.kind === "export" && !variable.reassigned && !variable.opaque && initialiserOf(variable);
  if (value && ts.isIdentifier(unwrap(value))) {
    // `export default f` takes a copy, which is as good as `f` if that never changes.
    const original = entityNamed(module, unwrap(value), visited);
    if (original && !(original.variable && varies(original.module.scopes, original.variable))) return original;
  }
  return { module, variable };
}

export function memberOf({ module, variable }: Entity, name: string, visited: Visited = new Set()): Entity | undefined {
  if (!variable) return exportOf(module, name, visited);
  return variable.members && declaredIn(module, variable.members, name, visited);
}

/** For `name` or `a.b.name`. */
export function entityNamed(module: SourceModule, name: ts.Node, visited: Visited = new Set()): Entity | undefined {
  const node = unwrap(name);
  if (module.scopes.uncertain.has(node)) return undefined;
  const known = module.scopes.variables.get(node);
  if (known) return follow(module, known, visited);
  if (ts.isQualifiedName(node) || isAccess(node)) {
    const [left, right] = isAccess(node) ? [node.expression, accessedName(node)] : [node.left, node.right.text];
    const holder = entityNamed(module, left, visited);
    return holder && right !== undefined ? memberOf(holder, right, visited) : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const variable = lookUp(scopeAround(module.scopes, node), node.text);
  return variable && follow(module, variable, visited);
}

export interface Definition {
  module: SourceModule;
  node: ts.Node;
}

/** The function, class or other expression that `expression` always stands for, through constants and imports. */
export function definitionOf(module: SourceModule, expression: ts.Node): Definition {
  let found: Definition = { module, node: unwrap(expression) };
  for (let step = 0; step < MAX_ALIASES && (ts.isIdentifier(found.node) || isAccess(found.node)); step++) {
    const { module: home, variable } = entityNamed(found.module, found.node) ?? {};
    const value = home && variable && !variable.opaque && !varies(home.scopes, variable) && initialiserOf(variable);
    if (!value) break;
    found = { module: home, node: unwrap(value) };
  }
  return found;
}
