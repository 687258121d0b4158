// A file cut into the pieces that are edited apart: its top-level statements, and the methods of its classes.
import { ts } from "ts-morph";
import { digest } from "../text/digest";
import type { Span } from "../text/span";
import { wordsIn } from "../text/words";
import { hasTypeContractsInSight } from "./contracts/inherited";
import { prototypeAccess } from "./modules/hierarchy";
import type { SourceModule } from "./modules/source-module";
import { commonJsName } from "./scopes/commonjs";
import { type Variable, WHOLE_EXPORT } from "./scopes/scopes";
import { accessesIn, isAccess, pathOf } from "./syntax/accesses";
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
  const endOf = (node: ts.Node): number => pastComments(file.text, node.end);
  // It starts where the last one ended: the parser may skip a stray token, and the annotations before that still apply.
  let start = 0;
  for (const node of [...file.statements, file.endOfFileToken]) {
    const home: Chunk = { node, spans: [] };
    chunks.set(node, home);
    for (const member of ts.isClassDeclaration(node) ? node.members : []) {
      if (!standsAlone(module, member)) continue;
      const method = { name: nameOf(member.name)!, home };
      chunks.set(member, { node: member, spans: [span(member.pos, endOf(member))], method });
      // A comment that trails another method is in that one's chunk.
      const isAfterMethod = start === member.pos - 1;
      home.spans.push(span(start, isAfterMethod ? member.pos : pastComments(file.text, member.pos)));
      // In JavaScript, the JSDoc is the signature.
      home.spans.push(span(member.getStart(file, true), member.body!.pos));
      start = member.end - 1;
    }
    home.spans.push(span(start, endOf(node)));
    start = node.end;
  }
  return chunks;
}

/** Past the comments that trail `offset`, and the line break that tells that they are not about the next code. */
function pastComments(text: string, offset: number): number {
  const last = ts.getTrailingCommentRanges(text, offset)?.at(-1);
  if (!last) return offset;
  const rest = /[^\S\r\n]*[\r\n]?/y;
  rest.lastIndex = last.end;
  return last.end + rest.exec(text)![0].length;
}

/** Whether its body matters only to code that names it, looks it up, or has a type inferred from it. */
function standsAlone(module: SourceModule, member: ts.ClassElement): member is ts.MethodDeclaration {
  if (!ts.isMethodDeclaration(member) || !member.body || !ts.isMemberName(member.name)) return false;
  // The search for contracts on types goes through every body that has no written type.
  if (!member.type && hasTypeContractsInSight(module)) return false;
  return !isJavaScript(module.path) || !module.derive(declarersOfFields).has(member);
}

/** In JavaScript, `this.x = …` declares a field. So do `self.x = …` after `self = this`, and `this.x;` under JSDoc. */
function declarersOfFields({ scopes, file }: SourceModule): Set<ts.Node> {
  const isThis = (node?: ts.Node): boolean => node?.kind === Kind.ThisKeyword;
  const isInstance = (root: ts.Node): boolean =>
    isThis(root) ||
    !!scopes.variables.get(root)?.declarations.some((node) => isThis((node as ts.VariableDeclaration).initializer));
  const alone = accessesIn(file).filter(({ parent }) => ts.isExpressionStatement(parent));
  const roots = [...scopes.stores.values(), alone].flat().map((access) => pathOf(access).root);
  return new Set(roots.filter(isInstance).map(thisContainer));
}

export function chunkAround(module: SourceModule, node: ts.Node): Chunk {
  const chunks = module.derive(chunksOf);
  while (!chunks.has(node)) node = node.parent;
  return chunks.get(node)!;
}

/** `C.k = …`, `C.k;` under JSDoc, and a statement with `C.prototype` are as much part of `C` as its declaration is. */
export function sourcesOf(
  module: SourceModule,
  { declarations, uses }: Pick<Variable, "declarations" | "uses">,
): Chunk[] {
  const extensions = uses.filter((use) => {
    const { node } = chunkAround(module, use);
    if (!ts.isExpressionStatement(node)) return false;
    if (prototypeAccess(use)) return true;
    const { expression } = node;
    if (ts.isBinaryExpression(expression)) return pathOf(expression.left).root === use;
    return isAccess(expression) && pathOf(expression).root === use;
  });
  return [...declarations, ...extensions].map((node) => chunkAround(module, node));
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
