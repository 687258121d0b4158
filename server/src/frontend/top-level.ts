// The values that a file declares at its top level, through which all of its code is called.
import { ts } from "ts-morph";
import type { Binding } from "../ir/program";
import { newBinding } from "./emit/build";
import { stateOf } from "./load/state";
import { exportsOf } from "./modules/entities";
import type { SourceModule } from "./modules/source-module";
import { type Variable, WHOLE_EXPORT } from "./scopes/scopes";

export interface TopLevelValue {
  /** What a caller writes: `f`, `Geometry.area`. Absent for a default export that has no name. */
  name?: string;
  binding: Binding;
  isExported: boolean;
  /** It is kept inside a module whose own code uses it. */
  isHelper: boolean;
}

/** The exported ones first. */
export function topLevelValues(module: SourceModule): TopLevelValue[] {
  const isUnnamed = (name: string): boolean => name === "default" || name === WHOLE_EXPORT;
  const ownName = ({ name, kind }: Variable): string | undefined =>
    kind === "export" || isUnnamed(name) ? undefined : name;
  const exports = exportsOf(module).toSorted(([a], [b]) => Number(isUnnamed(a)) - Number(isUnnamed(b)));
  const seen = new Set<Variable>();
  const valuesIn = (variable: Variable, name: string | undefined, isExported: boolean): TopLevelValue[] => {
    if (seen.has(variable) || variable.kind === "import" || variable.kind === "enum") return [];
    seen.add(variable);
    const members = [...(variable.members?.variables ?? [])].flatMap(([key, member]) =>
      valuesIn(member, `${name}.${key}`, isExported),
    );
    const isHelper = !isExported && exports.length > 0 && variable.uses.length > 0;
    const own = { name, binding: module.bindingOf(variable), isExported, isHelper };
    return variable.kind === "namespace" ? members : [own, ...members];
  };
  return [
    ...exports.flatMap(([name, { module: home, variable }]) =>
      variable && home === module ? valuesIn(variable, isUnnamed(name) ? ownName(variable) : name, true) : [],
    ),
    ...wrappedExport(module),
    ...[...module.scopes.top.variables.values()].flatMap((variable) => valuesIn(variable, ownName(variable), false)),
  ];
}

/** Code that sets its exports inside a wrapper shows them only when it is run. */
function wrappedExport(module: SourceModule): TopLevelValue[] {
  if (ts.isExternalModule(module.file) || !/\b(module|exports)\b/.test(module.file.text)) return [];
  const span = { file: module.path, start: 0, end: 0 };
  const binding = stateOf(module)?.exported(module, newBinding(module, module.file, "exports", span));
  return binding ? [{ binding, isExported: true, isHelper: false }] : [];
}
