// A file cut into the pieces that are edited apart: its top-level statements, and the methods of its classes.
import { ts } from "ts-morph";
import { digest } from "../text/digest";
import type { Span } from "../text/span";
import { wordsIn } from "../text/words";
import { hasTypeContractsInSight } from "./contracts/inherited";
import type { SourceModule } from "./modules/source-module";
import { commonJsName } from "./scopes/commonjs";
import { WHOLE_EXPORT } from "./scopes/scopes";
import { pathOf } from "./syntax/accesses";
import { Kind, nameOf, thisContainer } from "./syntax/nodes";
import { isJavaScript } from "./syntax/parse";

/** A statement or a method, with the comments that belong to it. That of a class has only the signatures of its methods. */
export interface Chunk {
  readonly node: ts.Node;
  readonly spans: Span[];
  /** Of a method: its name, and the chunk of its class. */
  readonly method?: { name: string; home: Chunk };
}

export interface ChunkText {
  readonly text: string;
  readonly textDigest: string;
  readonly words: string[];
}

/** An edit leaves most statements and methods their nodes, so this outlives a version of the file. */
const chunkTexts = new WeakMap<ts.Node, ChunkText>();

export function chunksOf(module: SourceModule): Map<ts.Node, Chunk> {
  const { file, path } = module;
  const chunks = new Map<ts.Node, Chunk>();
  const span = (start: number, end: number): Span => ({ file: path, start, end });
  const endOf = (node: ts.Node): number => ts.getTrailingCommentRanges(file.text, node.end)?.at(-1)?.end ?? node.end;
  for (const node of [...file.statements, file.endOfFileToken]) {
    const home: Chunk = { node, spans: [] };
    chunks.set(node, home);
    let start = node.pos;
    for (const member of ts.isClassDeclaration(node) ? node.members : []) {
      if (!standsAlone(module, member)) continue;
      const method = { name: nameOf(member.name)!, home };
      chunks.set(member, { node: member, spans: [span(member.pos, endOf(member))], method });
      // In JavaScript, the JSDoc is the signature.
      home.spans.push(span(start, member.pos), span(member.getStart(file, true), member.body!.pos));
      start = member.end - 1;
    }
    home.spans.push(span(start, endOf(node)));
  }
  return chunks;
}

/** Whether its body matters only to code that names it, looks it up, or has a type inferred from it. */
function standsAlone(module: SourceModule, member: ts.ClassElement): member is ts.MethodDeclaration {
  if (!ts.isMethodDeclaration(member) || !member.body || !ts.isMemberName(member.name)) return false;
  // The search for contracts on types goes through every body that has no written type.
  if (!member.type && hasTypeContractsInSight(module)) return false;
  return !isJavaScript(module.path) || !module.derive(declarersOfFields).has(member);
}

/** In JavaScript, `this.x = …` declares a field. */
function declarersOfFields({ scopes }: SourceModule): Set<ts.Node> {
  const roots = [...scopes.stores.values()].flat().map((store) => pathOf(store).root);
  return new Set(roots.filter(({ kind }) => kind === Kind.ThisKeyword).map(thisContainer));
}

export function chunkAround(module: SourceModule, node: ts.Node): Chunk {
  const chunks = module.derive(chunksOf);
  while (!chunks.has(node)) node = node.parent;
  return chunks.get(node)!;
}

export function textOf(module: SourceModule, { node, spans }: Chunk): ChunkText {
  const known = chunkTexts.get(node);
  const slices = spans.map((span) => module.text(span)).join("\0");
  if (known?.text === slices) return known;
  // A copy, as a slice would keep the whole version alive.
  const text = structuredClone(slices);
  const words = new Set(wordsIn(text));
  if (words.has("exports")) for (const word of [...words]) words.add(commonJsName(word)).add(WHOLE_EXPORT);
  const made = { text, textDigest: digest(text), words: [...words] };
  chunkTexts.set(node, made);
  return made;
}
