import type { FunctionIR, Prelude } from "../ir/program";
import { once } from "../text/memo";
import { BUILT_IN_FILE } from "../text/span";
import { LOWERING } from "./lower/lowering";
import { SourceModule } from "./modules/source-module";
import { PRELUDE_SOURCE } from "./prelude-source";
import { type Subject, subjectsOf } from "./subject";
import { parse, type Parsed } from "./syntax/parse";

const written = once(() => {
  const module = new SourceModule(BUILT_IN_FILE, parse(BUILT_IN_FILE, PRELUDE_SOURCE) as Parsed, LOWERING);
  const nameOf = ({ name }: Subject): string =>
    name.replace(/^methods\./, "Array.prototype.").replace(/^statics\./, "Array.");
  const members = subjectsOf(module).filter(({ name }) => name.includes("."));
  return new Map<string, FunctionIR>(
    members.map((subject) => [nameOf(subject), Object.assign(subject.ir, { name: nameOf(subject) })]),
  );
});

export const prelude: Prelude = (name) => (name.startsWith("Array.") ? written().get(name) : undefined);
