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
}

/** The exported ones first. */
export function topLevelValues(module: SourceModule): TopLevelValue[] {
  const values = new Map<Variable, TopLevelValue | undefined>();
  const add = (variable: Variable, name: string | undefined, isExported: boolean): void => {
    if (values.has(variable) || variable.kind === "import") return;
    values.set(variable, variable.members ? undefined : { name, binding: module.bindingOf(variable), isExported });
    if (variable.kind !== "namespace") return;
    for (const [key, member] of variable.members?.variables ?? []) add(member, `${name}.${key}`, isExported);
  };
  const isUnnamed = (name: string): boolean => name === "default" || name === WHOLE_EXPORT;
  const ownName = ({ name, kind }: Variable): string | undefined =>
    kind === "export" || isUnnamed(name) ? undefined : name;
  const exported = exportsOf(module).toSorted(([a], [b]) => Number(isUnnamed(a)) - Number(isUnnamed(b)));
  for (const [name, { module: home, variable }] of exported)
    if (variable && home === module) add(variable, isUnnamed(name) ? ownName(variable) : name, true);
  const named = [...values.values()].filter((value) => value !== undefined);
  values.forEach((_, variable) => values.set(variable, undefined));
  for (const variable of module.scopes.top.variables.values()) add(variable, ownName(variable), false);
  return [...named, ...wrappedExport(module), ...[...values.values()].filter((value) => value !== undefined)];
}

/** Code that sets its exports inside a wrapper shows them only when it is run. */
function wrappedExport(module: SourceModule): TopLevelValue[] {
  if (ts.isExternalModule(module.file) || !/\b(module|exports)\b/.test(module.file.text)) return [];
  const span = { file: module.path, start: 0, end: 0 };
  const binding = stateOf(module)?.exported(module, newBinding(module, module.file, "exports", span));
  return binding ? [{ binding, isExported: true }] : [];
}
