// Where `instanceof` may run a `Symbol.hasInstance` method, which no analysis follows.
import { ts } from "ts-morph";
import { type Definition, definitionOf } from "../modules/entities";
import { importsIn } from "../modules/import-text";
import type { SourceModule } from "../modules/source-module";
import { globalPath } from "../scopes/globals";
import { isFunction, parentClassOf } from "../syntax/nodes";
import { INSTANCE_HOOK, mayMeanInstanceHook, OBJECT_HOOK } from "./instance-hooks";
import { importsForEffect, patchesInSight } from "./patches";

/** `maker` is the right operand. With `unless-class`, a class that an analysis finds there can speak for itself. */
export function doubtAboutInstanceOf(module: SourceModule, maker: ts.Node): "redefined" | "unless-class" | undefined {
  const patches = module.derive(patchesInSight);
  if (patches.has(INSTANCE_HOOK) || module.derive(hasHookInSight, false)) return "redefined";
  const line = lineOf(module, maker);
  const last = line.at(-1)!;
  const isTraced =
    ts.isClassLike(last.node) || isFunction(last.node) || globalPath(last.module.scopes, last.node) !== undefined;
  const homes = [module, ...line.map((each) => each.module)];
  // A class that cannot be traced may come from any file that is imported.
  const isDoubtful =
    (!isTraced && patches.has(OBJECT_HOOK)) || homes.some((each) => each.derive(hasHookInSight, !isTraced));
  return isDoubtful ? "unless-class" : undefined;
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

export function hasHookInSight(module: SourceModule, throughAllImports: boolean): boolean {
  const reached = new Set([module]);
  for (const each of reached) {
    if (each.derive(mayMeanInstanceHook)) return true;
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
