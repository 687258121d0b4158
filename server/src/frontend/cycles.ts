// Where imports lead back to a file, which parts of it one of its functions can come to by way of other files.
import { ts } from "ts-morph";
import { digest } from "../text/digest";
import { type Chunk, chunkAround, textOf } from "./chunks";
import { placementOf } from "./contracts/placement";
import type { Asked } from "./modules/asked";
import { exportTable } from "./modules/entities";
import type { SourceModule } from "./modules/source-module";
import { numberMethodsInSight } from "./mutation/number-methods";
import { WHOLE_EXPORT } from "./scopes/scopes";
import { signaturesOf } from "./shapes/signatures";

/** Whether the code of `chunks` may use another file. */
export function mayLeaveFile(module: SourceModule, chunks: Chunk[]): boolean {
  const imports = (chunk: Chunk): boolean => /\b(import|require)\b/.test(module.derive(textOf, chunk).text);
  return chunks.some(imports) || module.derive(numberMethodsInSight).size > 0;
}

/** What the answers to its importers rest on. Nothing where that may be any part of the file. */
export function seenByImporters(
  module: SourceModule,
  { code, types, names }: Asked,
): { key: string; chunks: Chunk[] } | undefined {
  const { named, stars } = module.derive(exportTable);
  const entries = [...names].map((name) => named.get(name) ?? { stars });
  // From one variable, the searches for writes and the runs of top levels go on to any part of its file.
  const isEntered = code || named.has(WHOLE_EXPORT) || entries.some((entry) => "local" in entry);
  if (isEntered || !ts.isExternalModule(module.file)) return undefined;
  const key = JSON.stringify([[...names], entries]);
  if (!types) return { key: digest(key), chunks: [] };
  const signatures =
    module.parsed.broken.size === 0 && placementOf(module).onTypes.length === 0 && module.derive(signaturesOf, true);
  if (!signatures) return undefined;
  // A type leads to no code but that of a class.
  const classes = module.scopes.classes.map((node) => chunkAround(module, node));
  return { key: digest(key + signatures.text), chunks: classes };
}
