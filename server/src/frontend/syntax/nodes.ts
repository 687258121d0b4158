// Small questions about TypeScript's syntax nodes.
import { ts } from "ts-morph";
import { memo } from "../../text/memo";

export const Kind = ts.SyntaxKind;

const FUNCTIONS = new Set([
  Kind.FunctionDeclaration,
  Kind.FunctionExpression,
  Kind.ArrowFunction,
  Kind.MethodDeclaration,
  Kind.Constructor,
  Kind.GetAccessor,
  Kind.SetAccessor,
]);
const WRAPPERS = new Set([
  Kind.ParenthesizedExpression,
  Kind.AsExpression,
  Kind.SatisfiesExpression,
  Kind.TypeAssertionExpression,
  Kind.NonNullExpression,
  Kind.ExpressionWithTypeArguments,
]);

export type FunctionNode = ts.FunctionLikeDeclaration;

/** A class, or a function that is used as one. */
export type ClassNode = ts.ClassLikeDeclaration | ts.FunctionDeclaration | ts.FunctionExpression;

/** What has a `FunctionIR`. A class stands for the function that initialises its fields. */
export type Owner = FunctionNode | ts.ClassLikeDeclaration | ts.SourceFile;

export function isFunction(node: ts.Node): node is FunctionNode {
  return FUNCTIONS.has(node.kind);
}

/** Parentheses and type syntax, which do nothing at run time. */
function isWrapper(node: ts.Node): node is ts.ParenthesizedExpression {
  return WRAPPERS.has(node.kind);
}

export function unwrap(node: ts.Node): ts.Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** `node` with the wrappers around it, whose parent is what uses the value. */
export function wrapped(node: ts.Node): ts.Node {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

/** The name of a property, unless it takes running code to know it. */
export function nameOf(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  if (ts.isMemberName(name)) return name.text;
  return literalKey(ts.isComputedPropertyName(name) ? name.expression : name);
}

export function literalKey(node: ts.Node): string | undefined {
  const key = unwrap(node);
  return ts.isStringLiteralLike(key) || ts.isNumericLiteral(key) ? key.text : undefined;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (node as ts.FunctionDeclaration).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isStatic(node: ts.Node): boolean {
  return ts.isClassStaticBlockDeclaration(node) || hasModifier(node, Kind.StaticKeyword);
}

/** Under `declare` or in a declaration file, so that its value is defined elsewhere. */
export function isAmbient(node: ts.Node): boolean {
  const declared = (outer: ts.Node): boolean =>
    ts.isSourceFile(outer) ? outer.isDeclarationFile : hasModifier(outer, Kind.DeclareKeyword);
  return ts.findAncestor(node, declared) !== undefined;
}

/** `v` in `{ k: v }` and `{ v }`. A method, accessor or spread stands for itself. */
export function valueOfProperty(property: ts.ObjectLiteralElementLike): ts.Node {
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return ts.isShorthandPropertyAssignment(property) ? property.name : property;
}

export function namesDeclaredBy(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesDeclaredBy(element.name) : []));
}

/** Without TypeScript's `this: Type`. */
export function parametersOf(node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

export function parentClassOf(node: ts.ClassLikeDeclaration): ts.ExpressionWithTypeArguments | undefined {
  return node.heritageClauses?.find(({ token }) => token === Kind.ExtendsKeyword)?.types[0];
}

/** The function or class member whose `this` is seen at `node`, or the file. */
export function thisContainer(node: ts.Node): ts.Node {
  for (let child = node; ; child = child.parent) {
    const { parent } = child;
    if (ts.isSourceFile(parent)) return parent;
    if (ts.isComputedPropertyName(child) || ts.isDecorator(child) || ts.isArrowFunction(parent)) continue;
    if (isFunction(parent) || ts.isPropertyDeclaration(parent) || ts.isClassStaticBlockDeclaration(parent))
      return parent;
  }
}

/** Visits `root` and all under it in order, without recursion. Returning `false` skips a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node; (node = pending.pop());) {
    if (visit(node) === false) continue;
    ts.forEachChild(node, collect);
    while (children.length > 0) pending.push(children.pop()!);
  }
}

/** The declaration that holds `node`, which may be an element of its pattern. */
export function rootDeclaration(node: ts.Node): ts.Node {
  return ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
}

/** Those of `root` and the nodes under it that pass `test`, in order. */
export function findAll(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  walk(root, (node) => void (test(node) && found.push(node)));
  return found;
}

/** `findAll` for whole files. It remembers what is in each function, as an edit leaves most their nodes. */
export function finderOf<Found extends ts.Node>(
  test: (node: ts.Node) => node is Found,
): (file: ts.SourceFile) => Found[] {
  const known = new WeakMap<ts.Node, ts.Node[]>();
  return (file) => {
    const found: ts.Node[] = [];
    walk(file, (node) => {
      if (!isFunction(node)) return void (test(node) && found.push(node));
      for (const inner of memo(known, node, () => findAll(node, test))) found.push(inner);
      return false;
    });
    return found as Found[];
  };
}

/** Whether `root` or a node under it passes `test`. It does not look inside what `skips` picks out. */
export function contains(root: ts.Node, test: (node: ts.Node) => boolean, skips: typeof test = isFunction): boolean {
  let found = false;
  walk(root, (node) => !(found ||= test(node)) && !skips(node));
  return found;
}
