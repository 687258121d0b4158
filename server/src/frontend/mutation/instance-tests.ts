// Where `instanceof` may run a `Symbol.hasInstance` method, which no analysis follows.
import { ts } from "ts-morph";
import { type Definition, definitionOf } from "../modules/entities";
import { namesInstanceHook } from "../modules/hierarchy";
import { importsIn } from "../modules/import-text";
import type { SourceModule } from "../modules/source-module";
import { globalPath } from "../scopes/globals";
import { isFunction, parentClassOf } from "../syntax/nodes";
import { importsForEffect, INSTANCE_HOOK, patchesInSight } from "./patches";

/** `maker` is the right operand. */
export function mayRedefineInstanceOf(module: SourceModule, maker: ts.Node): boolean {
  if (module.derive(patchesInSight).has(INSTANCE_HOOK)) return true;
  const line = lineOf(module, maker);
  const last = line.at(-1)!;
  const isTraced =
    ts.isClassLike(last.node) || isFunction(last.node) || globalPath(last.module.scopes, last.node) !== undefined;
  // A class that cannot be traced may come from any file that is imported.
  return [module, ...line.map((each) => each.module)].some((each) => each.derive(hasHookInSight, !isTraced));
}

/** What it stands for, then what each class extends. */
function lineOf(module: SourceModule, maker: ts.Node): Definition[] {
  const line = [definitionOf(module, maker)];
  for (const child of line) {
    const heritage = ts.isClassLike(child.node) && parentClassOf(child.node);
    const parent = heritage && definitionOf(child.module, heritage);
    if (parent && !line.some(({ node }) => node === parent.node)) line.push(parent);
  }
  return line;
}

function hasHookInSight(module: SourceModule, throughAllImports: boolean): boolean {
  const reached = new Set([module]);
  for (const each of reached) {
    if (each.derive(namesInstanceHook)) return true;
    // Of an installed package, only the file that is imported is read.
    const isEntered = throughAllImports && (each === module || !each.path.includes("/node_modules/"));
    const all = isEntered ? importsIn(each.file.text).map(({ specifier }) => specifier) : each.derive(importsForEffect);
    for (const specifier of all) {
      const imported = each.import(specifier);
      if (imported) reached.add(imported);
    }
  }
  return false;
}
