// A TypeScript file without its comments and the function bodies that no type depends on. Most edits leave that as it
// was, so the checker that has read it can go on answering.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";
import { wordsIn } from "../../text/words";
import type { SourceModule } from "../modules/source-module";
import { isWritten } from "../syntax/accesses";
import { functionDeclaredBy } from "../syntax/names";
import { isFunction, unwrap } from "../syntax/nodes";
import { isJavaScript } from "../syntax/parse";

export interface Signatures {
  readonly text: string;
  /** The bodies that `text` has as `{}`. */
  readonly emptied: ReadonlySet<ts.Node>;
}

/** An edit leaves most statements and methods their nodes. */
const commentLengths = new WeakMap<ts.Node, number>();

/** Nothing for JavaScript, whose comments and assignments declare types. In a cycle of imports, others may name any function. */
export function signaturesOf(module: SourceModule, isInCycle: boolean): Signatures | undefined {
  const { file, scopes, parsed } = module;
  if (parsed.broken.has(file)) return undefined;
  // An escape can spell a name in a way that a search for words does not find.
  if (isJavaScript(module.path) || file.isDeclarationFile || !ts.isExternalModule(file) || /\\u/.test(file.text))
    return undefined;
  // The checker narrows a variable by what is assigned to it anywhere.
  const assigning = new Set(
    [...scopes.top.variables.values()]
      .flatMap(({ uses, reassigned }) => (reassigned ? uses.filter(isWritten) : []))
      .map((use) => ts.findAncestor(use, (node) => isFunction(node) && scopes.insides.has(node))),
  );
  const emptied = new Set<ts.Node>();
  /** The statements whose function has no written return type. Its body matters only if the rest names it. */
  const inferred = new Map<string, ts.Statement[]>();

  const write = (node: ts.Node, mayBeNamed = true): string => {
    const start = node.pos + memo(commentLengths, node, () => node.getLeadingTriviaWidth(file));
    if (ts.isClassDeclaration(node)) {
      const members = node.members.map((member) => write(member));
      return [file.text.slice(start, node.members.pos), ...members, "}"].join("\n");
    }
    const fn = functionDeclaredBy(node);
    const isIdle = fn?.body && fn.end <= node.end && !assigning.has(fn) && (fn.type || !mayBeNamed);
    if (!isIdle) return file.text.slice(start, node.end);
    emptied.add(fn.body!);
    return `${file.text.slice(start, fn.body!.pos)}{}${file.text.slice(fn.body!.end, node.end)}`;
  };

  const texts = new Map<ts.Statement, string>();
  const names = new Map<ts.Statement, string>();
  for (const statement of file.statements) {
    const name = isInCycle || functionDeclaredBy(statement)?.type ? undefined : functionNameOf(statement);
    if (name !== undefined) {
      memo(inferred, name, () => []).push(statement);
      names.set(statement, name);
    }
    texts.set(statement, write(statement, name === undefined));
  }
  const pending = inferred.size > 0 ? [...file.statements] : [];
  for (const statement of pending) {
    const words = wordsIn(texts.get(statement)!);
    // Only its declaration does not count: a parameter's type may name the function too.
    const declared = words.indexOf(names.get(statement) ?? "");
    for (const word of words.filter((_, at) => at !== declared)) {
      for (const named of inferred.get(word) ?? []) {
        emptied.delete(functionDeclaredBy(named)!.body!);
        texts.set(named, write(named));
        pending.push(named);
      }
      inferred.delete(word);
    }
  }
  const directives = (ts.getLeadingCommentRanges(file.text, 0) ?? [])
    .map(({ pos, end }) => file.text.slice(pos, end))
    .filter((comment) => /^\/\/\/|@jsx/i.test(comment));
  return { text: [...directives, ...texts.values()].join("\n"), emptied };
}

/** The name of its function, if there is no other way to reach that. */
function functionNameOf(statement: ts.Statement): string | undefined {
  if (ts.isFunctionDeclaration(statement)) return statement.name?.text;
  const [only, other] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  const value = only?.initializer && !other ? unwrap(only.initializer) : undefined;
  return value && isFunction(value) && !value.name && ts.isIdentifier(only.name) ? only.name.text : undefined;
}

/** The node of `file` that stands where `node` does in its own. */
export function counterpartIn(file: ts.SourceFile, node: ts.Node): ts.Node | undefined {
  if (ts.isSourceFile(node)) return file;
  const parent = counterpartIn(file, node.parent);
  let before = 0;
  ts.forEachChild(node.parent, (child) => child === node || void before++);
  const found = parent && ts.forEachChild(parent, (child) => (before-- === 0 ? child : undefined));
  return found?.kind === node.kind ? found : undefined;
}
