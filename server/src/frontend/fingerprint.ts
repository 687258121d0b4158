// All in a file that the analysis of one function can depend on, so that its result may outlive edits elsewhere.
import { ts } from "ts-morph";
import { withMembersRead } from "../ir/members-read";
import { digest } from "../text/digest";
import { groupBy } from "../text/memo";
import type { Span } from "../text/span";
import { wordsIn } from "../text/words";
import { type Chunk, chunkAround, type ChunkText, chunksOf, sourcesOf, textOf } from "./chunks";
import { placementOf } from "./contracts/placement";
import { mayLeaveFile, seenByImporters } from "./cycles";
import { digestOfFile, factsOfClass, factsOfInstanceTests, factsOfVariable } from "./facts";
import { groundsOfAnswers } from "./formula-inputs";
import type { Asked } from "./modules/asked";
import type { SourceModule } from "./modules/source-module";
import { mayMeanInstanceHook } from "./mutation/instance-hooks";
import { isWrapper } from "./mutation/loading";
import { numberMethodsInSight } from "./mutation/number-methods";
import { patchesInSight } from "./mutation/patches";
import { replacedInvokers, writesPrototypeByAlias } from "./mutation/prototypes";
import type { Variable } from "./scopes/scopes";
import { methodsWithInferredTypes } from "./shapes/checkers";
import type { Subject } from "./subject";
import { isCalled, isConstructed } from "./syntax/accesses";
import { contains, isFunction, Kind, rootDeclaration, walk } from "./syntax/nodes";
import { isPlainAssignment } from "./syntax/operators";
import { isJavaScript } from "./syntax/parse";

export interface Fingerprint {
  /** Equal for two versions of a function whose analyses differ only in where `parts` lie. */
  key: string;
  parts: Span[][];
}

/** What an analysis came to by other routes than the words of its function. */
export interface Reads {
  readonly methods: readonly string[];
  /** Of the function's own file, through imports that lead back to it. */
  readonly asked?: Asked;
}

const ANY_NAME = "*";
const COMMONJS = ["module", "exports"];
/** `exports` as a whole, or in the braces of a JSDoc type. */
const TYPE_OF_EXPORTS = /\b(?:module|exports)\b(?!\.\w)|(?:\{|\btypeof)\s*(?:module|exports)\b/;

/** Runs an analysis, and gives the methods that it came to by any route. Code in another file may call them by name. */
export function withMethodsRead<Result>(module: SourceModule, analyse: () => Result): [Result, string[]] {
  const [result, membersRead] = withMembersRead(analyse);
  const read = new Set([...membersRead, ...methodsWithInferredTypes(module)].map(bareName));
  return [result, [...read].filter((name) => module.derive(methodsByName).has(name))];
}

/** The chunks that the function can reach by name, and those that it `reads`; or, where that cannot be told, the whole file. */
export function fingerprintOf(subject: Subject, reads: Reads = { methods: [] }): Fingerprint {
  const { module, span, isModule } = subject;
  try {
    // An escape can spell a name in a way that a search for words does not find.
    const hasParts = !isModule && !module.derive(hasEscapes) && !module.root && !isInWrapper(subject);
    const fingerprint = hasParts && fingerprintOfParts(subject, reads);
    if (fingerprint) return fingerprint;
  } catch {
    // The analysis reports a failure if it meets the same one.
  }
  return { key: `${span.start} ${span.end} ${module.derive(digestOfFile)}`, parts: [] };
}

/** What else decides whether a rewrite of the function is safe: its callers, and the getters in sight. */
export function fingerprintOfRewrites({ module, node, isModule }: Subject): string {
  if (isModule) return module.derive(digestOfFile);
  const { nodes, names } = groundsOfAnswers(module, node);
  const chunks = new Set(nodes.map((each) => chunkAround(module, each)));
  return digest([...names, ...[...chunks].map((chunk) => textIn(module, chunk).textDigest)].join());
}

/** The variables of a wrapper are read off a run of the top level. */
function isInWrapper({ node }: Subject): boolean {
  return ts.findAncestor(node.parent, (outer) => isFunction(outer) && isWrapper(outer)) !== undefined;
}

function fingerprintOfParts({ module, node, span }: Subject, { methods, asked }: Reads): Fingerprint | undefined {
  const own = chunkAround(module, node);
  const byName = module.derive(methodsByName);
  const named = methods.flatMap((name) => byName.get(name) ?? []);
  let reached = reachedFrom(module, [own], named);
  const piece = own.spans.findLastIndex(({ start }) => start <= span.start);
  let key = `${piece} ${span.start - own.spans[piece].start} ${module.derive(settingOf)}`;
  if (asked && mayLeaveFile(module, reached)) {
    const seen = module.derive(seenByImporters, asked);
    if (!seen) return undefined;
    reached = reachedFrom(module, [own, ...seen.chunks], named);
    const order = [...reached.keys()].sort((a, b) => reached[a].node.pos - reached[b].node.pos);
    key += `${seen.key} ${order}`;
  }
  for (const chunk of reached) key += `,${module.derive(describe, chunk).key}`;
  return { key, parts: reached.map(({ spans }) => spans) };
}

function reachedFrom(module: SourceModule, starts: Chunk[], methods: Chunk[]): Chunk[] {
  const reached = new Set(starts);
  // A word names a method only once its class is reached, which may be later.
  for (let size = 0; size < reached.size;) {
    size = reached.size;
    for (const chunk of reached) {
      const { needs, mayCall } = module.derive(describe, chunk);
      for (const next of needs) reached.add(next);
      for (const next of chunk === starts[0] ? [...mayCall, ...methods] : mayCall)
        if (reached.has(next.method!.home)) reached.add(next);
    }
  }
  return [...reached];
}

/** What bears on every function of the file. */
function settingOf(module: SourceModule): string {
  return [
    ts.isExternalModule(module.file),
    // The checker takes a script with any of these for CommonJS.
    isJavaScript(module.path) && ["require", ...COMMONJS].map((name) => module.scopes.globals.has(name)),
    ...module.file.libReferenceDirectives.map(({ fileName }) => fileName),
    module.scopes.top.dynamic,
    placementOf(module).all.length > 0,
    module.derive(writesPrototypeByAlias),
    module.derive(mayMeanInstanceHook),
    ...module.derive(replacedInvokers),
    ...module.derive(patchesInSight),
    ...[...module.derive(numberMethodsInSight)].map(([name, method]) => name + method?.module.derive(digestOfFile)),
  ].join();
}

function hasEscapes({ file, scopes }: SourceModule): boolean {
  return (
    file.text.includes("\\u") &&
    [...scopes.variables.keys()].some((node) => ts.isIdentifier(node) && node.getText(file) !== node.text)
  );
}

function textIn(module: SourceModule, chunk: Chunk): ChunkText {
  return module.derive(textOf, chunk);
}

function describe(module: SourceModule, chunk: Chunk): { key: string; needs: Chunk[]; mayCall: Chunk[] } {
  const { text, words, textDigest } = textIn(module, chunk);
  const [types, methods] = [module.derive(typesByName), module.derive(methodsByName)];
  const needs = [...(chunk.method ? [chunk.method.home] : []), ...(types.get(ANY_NAME) ?? [])];
  const facts: (string | number)[] = [];
  const assignmentsDeclare = isJavaScript(module.path);
  if (assignmentsDeclare && TYPE_OF_EXPORTS.test(text)) needs.push(...module.derive(exporters));
  for (const word of words) {
    const [variable, declarers] = [module.scopes.top.variables.get(word), types.get(word)];
    if (declarers) needs.push(...declarers);
    if (assignmentsDeclare && module.scopes.globals.has(word) && !COMMONJS.includes(word))
      needs.push(...module.derive(declarersOfGlobal, word));
    if (!variable) continue;
    needs.push(...module.derive(sourcesOf, variable));
    facts.push(module.derive(factsOfVariable, variable));
  }
  const guards = guardsOf(module, chunk, words);
  for (const guard of guards) needs.push(guard);
  if (guards.length > 0) facts.push(`after ${guards.length}`);
  // Order counts: a constant cannot be read before its declaration.
  facts.push(needs.map(({ node }) => Number(node.pos < chunk.node.pos)).join(""));
  for (const variable of module.derive(innerVariablesByChunk).get(chunk) ?? [])
    facts.push(module.derive(factsOfVariable, variable));
  if (words.includes("instanceof")) facts.push(factsOfInstanceTests(module, chunk.node));
  for (const node of module.derive(classesByChunk).get(chunk) ?? []) facts.push(factsOfClass(module, node));
  for (const { pos } of module.derive(brokenByChunk).get(chunk) ?? []) facts.push(pos - chunk.spans[0].start);
  const [all, mayCall] = [facts.join(), [] as Chunk[]];
  for (const word of methods.size > 0 ? wordsInCode(module, chunk) : []) mayCall.push(...(methods.get(word) ?? []));
  return { key: textDigest + (all.length > textDigest.length ? digest(all) : all), needs, mayCall };
}

/** In JavaScript, `O.k = …` gives `O` a type even where nothing declares it. */
function declarersOfGlobal(module: SourceModule, name: string): Chunk[] {
  return sourcesOf(module, { declarations: [], uses: module.scopes.globals.get(name)! });
}

function exporters(module: SourceModule): Chunk[] {
  const mentions = COMMONJS.flatMap((name) => module.scopes.globals.get(name) ?? []);
  return [...new Set(mentions.map((node) => chunkAround(module, node)))];
}

/** The statements before `chunk` that may narrow a type in it. The checker takes none into a declared function. */
function guardsOf(module: SourceModule, { node, method }: Chunk, words: string[]): Chunk[] {
  if (method || ts.isFunctionDeclaration(node)) return [];
  const { guards, tested } = module.derive(topLevelFlow);
  if (!words.some((word) => tested.has(word))) return [];
  return guards.filter(({ pos }) => pos < node.pos).map((guard) => chunkAround(module, guard));
}

/** The top-level statements that may branch, throw or assert, and the names of the variables that they may test. */
function topLevelFlow({ file, scopes }: SourceModule): { guards: ts.Node[]; tested: Set<string> } {
  const isGuard = (node: ts.Node): boolean =>
    ts.isExpressionStatement(node)
      ? !isPlainAssignment(node.expression)
      : !ts.isDeclarationStatement(node) && !ts.isVariableStatement(node) && !ts.isEmptyStatement(node);
  const guards = file.statements.filter((node) => isGuard(node) || contains(node, actsAsStatement));
  const [pending, tested] = [new Set<ts.Node>(guards), new Set<string>()];
  const visit = (node: ts.Node): boolean => {
    const isValue = ts.isIdentifier(node) && !isCalled(node) && !isConstructed(node);
    const variable = isValue ? scopes.variables.get(node) : undefined;
    if (variable?.scope === scopes.top) {
      tested.add(variable.name);
      // A constant may stand for a condition.
      for (const root of variable.declarations.map(rootDeclaration))
        if (ts.isVariableDeclaration(root) && root.initializer) pending.add(root.initializer);
    }
    return !isFunction(node) || isCalled(node);
  };
  for (const node of pending) walk(node, visit);
  return { guards, tested };
}

/** A part of a declaration or an expression in which the checker heeds a `throw` or an assertion. */
function actsAsStatement(node: ts.Node): boolean {
  return (
    node.kind === Kind.CommaToken || ts.isClassStaticBlockDeclaration(node) || (isFunction(node) && isCalled(node))
  );
}

/** A class does not call a method by declaring it. */
function wordsInCode(module: SourceModule, chunk: Chunk): string[] {
  const { node, spans } = chunk;
  if (spans.length === 1) return textIn(module, chunk).words;
  const others = (node as ts.ClassDeclaration).members.filter((member) => !module.derive(chunksOf).has(member));
  return others.flatMap((member) => wordsIn(member.getFullText()));
}

function methodsByName(module: SourceModule): Map<string, Chunk[]> {
  const methods = [...module.derive(chunksOf).values()].filter(({ method }) => method);
  return groupBy(methods, ({ method }) => bareName(method!.name));
}

/** A private name as a search for words finds it. */
function bareName(name: string): string {
  return name.replace(/[#']/g, "");
}

/** The statements that declare types. JSDoc, `declare global` and an addition to a built-in may bear on any name. */
function typesByName(module: SourceModule): Map<string | undefined, Chunk[]> {
  const isFarReaching = (text: string): boolean => /@(typedef|callback|import)\b/.test(text);
  const mayReachFar = isFarReaching(module.file.text);
  return groupBy(module.derive(chunksOf).values(), (chunk) => {
    const { node } = chunk;
    if (isAugmentation(node) || (mayReachFar && isFarReaching(textIn(module, chunk).text))) return ANY_NAME;
    const name = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) ? node.name.text : undefined;
    return name && name in globalThis ? ANY_NAME : name;
  });
}

/** Whether it may add to a type that is declared in another file. In a script, any interface or namespace may. */
function isAugmentation(node: ts.Node): boolean {
  const isInScript = !ts.isExternalModule(node.getSourceFile());
  if (!ts.isModuleDeclaration(node)) return isInScript && ts.isInterfaceDeclaration(node);
  return isInScript || ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

/** What code elsewhere may write: the state that a namespace or a block keeps for its functions, and a local enum. */
function innerVariablesByChunk(module: SourceModule): Map<Chunk, Variable[]> {
  const { opened, top, variables } = module.scopes;
  const found: Variable[] = [];
  for (const [node, scope] of opened) {
    if (scope.owner === top.owner && scope !== top) found.push(...scope.variables.values());
    else if (ts.isEnumDeclaration(node)) found.push(variables.get(node)!);
  }
  const shared = found.filter(({ captured, members }) => captured || members);
  return groupBy(shared, ({ declarations }) => chunkAround(module, declarations[0]));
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
