// The writes that a module makes to what other modules export.
import { ts } from "ts-morph";
import { follow } from "../modules/entities";
import type { SourceModule } from "../modules/source-module";
import { commonJsName, requiredSpecifier } from "../scopes/commonjs";
import { type Variable, WHOLE_EXPORT } from "../scopes/scopes";
import { accessedName, accessOn, isAccess, isCalled, isConstructed, isWritten } from "../syntax/accesses";
import { findAll, unwrap, wrapped } from "../syntax/nodes";
import { MUTATES, WRITING_METHODS } from "./escapes";
import { withImportsForEffect } from "./patches";

/** It, and the modules that it imports for their effect. Their writes to what others export are in sight. */
export function writersFor(home: SourceModule): SourceModule[] {
  return withImportsForEffect([home]);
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
    return writer !== source && (assignsAny || isAssignedOn(writer, source, name));
  });
}

/** Whether `writer` may assign `name` on what `require` gives for `source`, directly or after that is handed on. With no `source`, any will do. */
function isAssignedOn(writer: SourceModule, source: SourceModule | undefined, name: string): boolean {
  const { scopes } = writer;
  // A module that replaces its `exports` may stand for another.
  const mayGiveSource = (specifier?: string): boolean => {
    const module = source && specifier !== undefined && writer.import(specifier);
    return !module || module === source || module.scopes.top.variables.has(commonJsName(WHOLE_EXPORT));
  };
  const isHandedOn = (use: ts.Node): boolean => !accessOn(use) && !isCalled(use) && !isConstructed(use);
  const escapes = ({ imported, uses }: Variable): boolean =>
    !!imported?.required && !imported.name && uses.some(isHandedOn) && mayGiveSource(imported.specifier);
  return (scopes.stores.get(name) ?? []).some(({ expression }) => {
    const holder = unwrap(expression);
    if (ts.isCallExpression(holder))
      return holder.expression.getText() === "require" && mayGiveSource(requiredSpecifier(holder.expression));
    const variable = ts.isIdentifier(holder) ? scopes.variables.get(holder) : undefined;
    if (variable?.kind === "import") return !!variable.imported?.name || mayGiveSource(variable.imported?.specifier);
    return variable !== undefined && [...scopes.top.variables.values()].some(escapes);
  });
}

/** The modules that it requires, and whose exports it may assign by name. */
function changedByName(module: SourceModule): SourceModule[] {
  const requires = module.scopes.globals.get("require") ?? [];
  const stored = requires.length > 0 ? [...module.scopes.stores.keys()] : [];
  const names = stored.filter((name) => isAssignedOn(module, undefined, name));
  if (names.length === 0) return [];
  const isChanged = (source: SourceModule): boolean =>
    names.some((name) => source.scopes.top.variables.has(commonJsName(name)) && isAssignedOn(module, source, name));
  return requires
    .flatMap((callee) => requiredSpecifier(callee) ?? [])
    .flatMap((specifier) => module.import(specifier) ?? [])
    .filter(isChanged);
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
