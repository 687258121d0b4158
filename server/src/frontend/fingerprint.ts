// All in a file that the analysis of one function can depend on, so that its result may outlive edits elsewhere.
import { ts } from "ts-morph";
import { digest } from "../text/digest";
import { groupBy } from "../text/memo";
import type { Span } from "../text/span";
import { placementOf } from "./contracts/placement";
import { digestOfFile, factsOfClass, factsOfVariable } from "./facts";
import type { SourceModule } from "./modules/source-module";
import { isWrapper } from "./mutation/loading";
import { numberMethodsInSight } from "./mutation/number-methods";
import { patchesInSight } from "./mutation/patches";
import { replacedInvokers, writesPrototypeByAlias } from "./mutation/prototypes";
import { commonJsName } from "./scopes/commonjs";
import { type Variable, WHOLE_EXPORT } from "./scopes/scopes";
import type { Subject } from "./subject";
import { pathOf } from "./syntax/accesses";
import { isFunction } from "./syntax/nodes";

export interface Fingerprint {
  /** Equal for two versions of a function whose analyses differ only in where `parts` lie. */
  key: string;
  parts: Span[];
}

/** A statement at the top level, with the comments that belong to it. */
interface Chunk {
  node: ts.Node;
  span: Span;
}

interface ChunkText {
  text: string;
  textDigest: string;
  words: string[];
}

/** An edit leaves most statements their nodes, so this outlives a version of the file. */
const chunkTexts = new WeakMap<ts.Node, ChunkText>();

const ANY_NAME = "*";
const WORD = /[\p{ID_Continue}$]+/gu;

/** The top-level statements that the function can reach by name; or, where that cannot be told, the whole file. */
export function fingerprintOf(subject: Subject): Fingerprint {
  const { module, span, isModule } = subject;
  try {
    // An escape can spell a name in a way that a search for words does not find.
    if (!isModule && !module.derive(hasEscapes) && !module.root && !isInWrapper(subject))
      return fingerprintOfParts(subject);
  } catch {
    // The analysis reports a failure if it meets the same one.
  }
  return { key: `${span.start} ${span.end} ${module.derive(digestOfFile)}`, parts: [] };
}

/** The variables of a wrapper are read off a run of the top level. */
function isInWrapper({ node }: Subject): boolean {
  return ts.findAncestor(node.parent, (outer) => isFunction(outer) && isWrapper(outer)) !== undefined;
}

function fingerprintOfParts({ module, node, span }: Subject): Fingerprint {
  const { file, scopes } = module;
  const own = chunkAround(module, node);
  const reached = new Set([own]);
  for (const chunk of reached) for (const next of module.derive(describe, chunk).needs) reached.add(next);
  const setting = [
    ts.isExternalModule(file),
    scopes.top.dynamic,
    placementOf(module).all.length > 0,
    module.derive(writesPrototypeByAlias),
    ...module.derive(replacedInvokers),
    ...module.derive(patchesInSight),
    ...[...module.derive(numberMethodsInSight)].map(([name, method]) => name + method?.module.derive(digestOfFile)),
  ];
  const described = [...reached].map((chunk) => module.derive(describe, chunk).key);
  return {
    key: [span.start - own.span.start, ...setting, ...described].join(),
    parts: [...reached].map((chunk) => chunk.span),
  };
}

function hasEscapes({ file, scopes }: SourceModule): boolean {
  return (
    file.text.includes("\\u") &&
    [...scopes.variables.keys()].some((node) => ts.isIdentifier(node) && node.getText(file) !== node.text)
  );
}

function chunkAround(module: SourceModule, node: ts.Node): Chunk {
  return module.derive(chunksOf).get(ts.findAncestor(node, ({ parent }) => parent === module.file)!)!;
}

function chunksOf({ file, path }: SourceModule): Map<ts.Node, Chunk> {
  const nodes = [...file.statements, file.endOfFileToken];
  const chunks = new Map<ts.Node, Chunk>();
  for (const node of nodes) {
    const end = ts.getTrailingCommentRanges(file.text, node.end)?.at(-1)?.end ?? node.end;
    chunks.set(node, { node, span: { file: path, start: node.pos, end } });
  }
  return chunks;
}

function textOf(module: SourceModule, { node, span }: Chunk): ChunkText {
  const known = chunkTexts.get(node);
  if (known?.text === module.text(span)) return known;
  // A copy, as a slice would keep the whole version alive.
  const text = structuredClone(module.text(span));
  const words = new Set(text.match(WORD));
  if (words.has("exports")) for (const word of [...words]) words.add(commonJsName(word)).add(WHOLE_EXPORT);
  const made = { text, textDigest: digest(text), words: [...words] };
  chunkTexts.set(node, made);
  return made;
}

function describe(module: SourceModule, chunk: Chunk): { key: string; needs: Chunk[] } {
  const { top } = module.scopes;
  const { words, textDigest } = textOf(module, chunk);
  const variables = words.flatMap((word) => top.variables.get(word) ?? []);
  const types = [...words, ANY_NAME].flatMap((word) => module.derive(typesByName).get(word) ?? []);
  const sources = variables.flatMap((variable) => [...variable.declarations, ...module.derive(extensionsOf, variable)]);
  const facts = [
    ...variables.map((variable) => module.derive(factsOfVariable, variable)),
    ...(module.derive(classesByChunk).get(chunk) ?? []).map((node) => factsOfClass(module, node)),
    ...(module.derive(brokenByChunk).get(chunk) ?? []).map(({ pos }) => pos - chunk.span.start),
  ];
  return {
    key: digest(textDigest + facts.join()),
    needs: [...sources.map((node) => chunkAround(module, node)), ...types],
  };
}

/** The statements that declare types. JSDoc, `declare global` and an addition to a built-in may bear on any name. */
function typesByName(module: SourceModule): Map<string | undefined, Chunk[]> {
  return groupBy(module.derive(chunksOf).values(), (chunk) => {
    const { node } = chunk;
    const name = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) ? node.name.text : undefined;
    const isFarReaching = /@(typedef|callback|import)\b|\bdeclare (global|module)\b/.test(textOf(module, chunk).text);
    return isFarReaching || (name && name in globalThis) ? ANY_NAME : name;
  });
}

/** `C.prototype.m = …` and `C.k = …` are as much part of `C` as its declaration is. */
function extensionsOf(module: SourceModule, { uses }: Variable): ts.Node[] {
  return uses.filter((use) => {
    const { node } = chunkAround(module, use);
    return (
      ts.isExpressionStatement(node) &&
      ts.isBinaryExpression(node.expression) &&
      pathOf(node.expression.left).root === use
    );
  });
}

function classesByChunk(module: SourceModule): Map<Chunk, ts.Node[]> {
  const { classes, functions } = module.scopes;
  const candidates = [...classes, ...(module.file.text.includes("prototype") ? functions : [])];
  return groupBy<ts.Node, Chunk>(candidates, (node) => chunkAround(module, node));
}

function brokenByChunk(module: SourceModule): Map<Chunk, ts.Node[]> {
  const parts = [...module.parsed.broken].filter((node) => node !== module.file);
  return groupBy(parts, (node) => chunkAround(module, node));
}
