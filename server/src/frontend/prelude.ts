import type { Expression } from "../ir/expression";
import type { Prelude } from "../ir/program";
import { once } from "../text/memo";
import { BUILT_IN_FILE } from "../text/span";
import { LOWERING } from "./lower/lowering";
import { SourceModule } from "./modules/source-module";
import { PRELUDE_SOURCE } from "./prelude-source";
import { subjectsOf } from "./subject";
import { parse, type Parsed } from "./syntax/parse";

const HOLDERS: Record<string, string> = { methods: "Array.prototype", statics: "Array", objectStatics: "Object" };

const written = once(() => {
  const module = new SourceModule(BUILT_IN_FILE, parse(BUILT_IN_FILE, PRELUDE_SOURCE) as Parsed, LOWERING);
  const all = new Map<string, Expression>();
  for (const { name, span, ir } of subjectsOf(module)) {
    const [holder, member] = name.split(".");
    const path = `${HOLDERS[holder]}.${member}`;
    if (holder in HOLDERS) all.set(path, { kind: "function", span, function: Object.assign(ir, { name: path }) });
  }
  for (const node of module.scopes.classes) {
    const name = node.name!.text.replace("BuiltIn", "");
    all.set(name, { kind: "class", span: module.span(node), class: Object.assign(module.classOf(node), { name }) });
  }
  return all;
});

export const prelude: Prelude = (name) =>
  /^(Array\.|Object\.|Map$|Set$|Date$)/.test(name) ? written().get(name) : undefined;
