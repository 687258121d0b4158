// The writes that a module makes to what other modules export.
import { ts } from "ts-morph";
import { follow } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { commonJsName, requiredSpecifier } from "../scopes/commonjs";
import type { Variable } from "../scopes/scopes";
import { accessedName, accessOn, isAccess, isCalled, isConstructed, isWritten } from "../syntax/accesses";
import { findAll, unwrap, wrapped } from "../syntax/nodes";
import { MUTATES, WRITING_METHODS } from "./escapes";
import { importsForEffect } from "./patches";

/** It, and the modules that it imports for their effect. Their writes to what others export are in sight. */
export function writersFor(home: SourceModule): SourceModule[] {
  const writers = new Set([home]);
  for (const writer of writers)
    for (const specifier of writer.derive(importsForEffect)) writers.add(writer.import(specifier) ?? home);
  return [...writers];
}

export function changedImports(home: SourceModule): SourceModule[] {
  return home
    .derive(writersFor)
    .flatMap((writer) => [...writer.derive(changedInPlainSight), ...writer.derive(changedByName)]);
}

/** Whether one of the writers in sight of `root` may assign what the CommonJS module `source` exports as `name`. */
export function isAssignedByImporter(root: SourceModule, source: SourceModule, name: string): boolean {
  return root.derive(writersFor).some((writer) => {
    const mayUseAnyName = writer.scopes.stores.has("*") || MUTATES.test(writer.file.text);
    const assignsAny = mayUseAnyName && writer.derive(changedInPlainSight).includes(source);
    return writer !== source && (assignsAny || writer.derive(assignedExports).includes(name));
  });
}

/** The names that it may assign on what `require` gives, directly or after that is handed on. */
function assignedExports({ scopes }: SourceModule): string[] {
  const isRequired = (variable?: Variable): boolean => !!variable?.imported?.required && !variable.imported.name;
  const isHandedOn = (use: ts.Node): boolean => !accessOn(use) && !isCalled(use) && !isConstructed(use);
  const escapes = [...scopes.top.variables.values()].some((each) => isRequired(each) && each.uses.some(isHandedOn));
  const mayBeOfExports = ({ expression }: ts.AccessExpression): boolean => {
    const holder = unwrap(expression);
    if (ts.isCallExpression(holder)) return holder.expression.getText() === "require";
    const variable = ts.isIdentifier(holder) ? scopes.variables.get(holder) : undefined;
    return variable !== undefined && (escapes || variable.kind === "import");
  };
  return [...scopes.stores].flatMap(([name, stores]) => (stores.some(mayBeOfExports) ? [name] : []));
}

/** The modules that it requires, and that export one of those names. */
function changedByName(module: SourceModule): SourceModule[] {
  const requires = module.scopes.globals.get("require") ?? [];
  const names = requires.length > 0 ? module.derive(assignedExports) : [];
  if (names.length === 0) return [];
  const sources = requires
    .flatMap((callee) => requiredSpecifier(callee) ?? [])
    .flatMap((specifier) => module.import(specifier) ?? []);
  return sources.filter(({ scopes }) => names.some((name) => scopes.top.variables.has(commonJsName(name))));
}

/** The modules whose exports this one writes to in plain sight: `config.scale = 3`, `table.fill(0)`, `Object.assign(config, …)`. */
function changedInPlainSight(module: SourceModule): SourceModule[] {
  const seen = new Set<Variable>();
  const isWrittenThrough = (declaration: ts.Node): boolean => {
    const alias = module.scopes.variables.get(declaration);
    if (!alias || seen.has(alias)) return false;
    seen.add(alias);
    return alias.uses.some((use) => !isWritten(use) && writes(use));
  };
  const writes = (use: ts.Node): boolean => {
    let path = use;
    while (accessOn(path)) path = accessOn(path)!;
    const { parent } = wrapped(path);
    if (ts.isVariableDeclaration(parent))
      return [parent, ...findAll(parent.name, ts.isBindingElement)].some(isWrittenThrough);
    return (
      isWritten(path) ||
      (isAccess(path) && isCalled(path) && WRITING_METHODS.test(accessedName(path) ?? "")) ||
      (ts.isCallExpression(parent) &&
        parent.arguments[0] === wrapped(path) &&
        MUTATES.test(parent.expression.getText()))
    );
  };
  const imports = [...module.scopes.top.variables.values()].filter(
    ({ kind, uses }) => kind === "import" && uses.some(writes),
  );
  return imports.flatMap((variable) => follow(module, variable)?.module ?? []);
}
