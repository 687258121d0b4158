// What each annotation in a file is attached to.
import { ts } from "ts-morph";
import { annotationsIn, isClearlyOurs, misspeltIn } from "../../annotations/comment";
import { type Annotation, exprsOf, rootOf, type Tag } from "../../annotations/syntax";
import { memo } from "../../text/memo";
import type { Span } from "../../text/span";
import type { SourceModule } from "../modules/source-module";
import { type Gap, locate } from "../syntax/locate";
import { functionDeclaredBy, implementationOf } from "../syntax/names";
import { type FunctionNode, isFunction, isStatic, Kind, type Owner, rootDeclaration, unwrap } from "../syntax/nodes";

type Place =
  /** `part` is the parameter, or the name in its pattern, that it stands beside. */
  | { kind: "function"; node: FunctionNode; part?: ts.ParameterDeclaration | ts.BindingElement }
  /** `part` is the one declarator that it stands beside. `inside` an expression, it implies no target. */
  | { kind: "statement"; node: ts.Statement; after: boolean; part?: ts.VariableDeclaration; inside?: boolean }
  /** A type alias, or a field of an interface, a type or a class. */
  | { kind: "type"; node: ts.Node }
  | { kind: "nowhere"; node: ts.Node };

/** An annotation, with the code that it is about. */
export interface Placed {
  annotation: Annotation;
  place: Place;
  /** The function whose code it belongs to. */
  owner: Owner;
}

interface Placement {
  all: Placed[];
  /** These belong to no function's code. */
  onTypes: Placed[];
  byNode: Map<ts.Node, Placed[]>;
  byOwner: Map<Owner, Placed[]>;
}

export const TYPE_TAGS: readonly Tag[] = ["pre", "rp", "ap", "decimal"];

export function placementOf(module: SourceModule): Placement {
  return module.derive(placeAll);
}

export function annotationsAt(module: SourceModule, node: ts.Node): Placed[] {
  return placementOf(module).byNode.get(node) ?? [];
}

/** The alias or field that the annotations in `comment` would be about. */
export function typeCommentedBy({ file }: SourceModule, comment: Span): ts.Node | undefined {
  const gap = locate(file, comment.start);
  return placeOnType(file, gap, comment, followsOnLine(file.text, gap, comment))?.node;
}

/** The code that an annotation is attached to, with all the annotations on it. */
export function reachOf(module: SourceModule, { place }: Placed): Span | undefined {
  if (place.kind === "nowhere") return undefined;
  const code = module.span(place.node);
  const inOrder = annotationsAt(module, place.node).map(({ annotation }) => annotation.span);
  return { ...code, start: Math.min(code.start, inOrder[0].start), end: Math.max(code.end, inOrder.at(-1)!.end) };
}

function placeAll({ file, parsed }: SourceModule): Placement {
  const placement: Placement = { all: [], onTypes: [], byNode: new Map(), byOwner: new Map() };
  const comments = parsed.comments.map((comment) => ({ comment, annotations: annotationsIn(file.text, comment) }));
  if (!comments.some(({ annotations }) => annotations.some(isClearlyOurs))) return placement;
  let last: Gap | undefined;
  for (const { comment, annotations } of comments) {
    annotations.push(...misspeltIn(file.text, comment));
    if (annotations.length === 0) continue;
    annotations.sort((a, b) => a.span.start - b.span.start);
    // Most stand in a row above one function.
    const isInLast = last?.next !== undefined && comment.start < last.next.getStart(file);
    const gap = (last = isInLast ? last! : locate(file, comment.start));
    const follows = followsOnLine(file.text, gap, comment);
    const [usual, onType] = [placeOf(gap, comment, follows), placeOnType(file, gap, comment, follows)];
    for (const annotation of annotations) {
      const place = onType && TYPE_TAGS.includes(annotation.tag) ? onType : adjusted(annotation, usual);
      const placed = { annotation, place, owner: ownerOf(place) };
      placement.all.push(placed);
      if (place.kind !== "nowhere") memo(placement.byNode, place.node, () => []).push(placed);
      if (place.kind === "type") placement.onTypes.push(placed);
      else memo(placement.byOwner, placed.owner, () => []).push(placed);
    }
  }
  return placement;
}

function ownerOf({ kind, node }: Place): Owner {
  const from = kind === "statement" ? node.parent : node;
  return ts.findAncestor(from, (outer): outer is Owner => isFunction(outer) || ts.isSourceFile(outer))!;
}

/** Prettier moves a comment after a function's `{` above its first statement. A contract there is the function's. */
function adjusted(annotation: Annotation, place: Place): Place {
  if (place.kind !== "statement" || place.after || annotation.tag === "ignore") return place;
  const { tag, content } = annotation;
  const { node } = place;
  const body = node.parent;
  if (!ts.isBlock(body) || !isFunction(body.parent) || body.statements[0] !== node) return place;
  const ofResult = !ts.isReturnStatement(node) && exprsOf(content).some((expr) => rootOf(expr)?.name === "return");
  return tag === "pre" || tag === "model" || tag === "backward" || ofResult
    ? { kind: "function", node: body.parent }
    : place;
}

function placeOnType(file: ts.SourceFile, gap: Gap, comment: Span, follows: boolean): Place | undefined {
  const { parent, previous, next } = gap;
  const neighbour = follows ? previous : next;
  // A comment may stand between a field's decorators and its name.
  const node = ts.isPropertyDeclaration(parent) && comment.start < parent.name.getStart(file) ? parent : neighbour;
  const isField =
    node &&
    (ts.isPropertySignature(node) || (ts.isPropertyDeclaration(node) && !isStatic(node) && !functionDeclaredBy(node)));
  return isField || (node && ts.isTypeAliasDeclaration(node)) ? { kind: "type", node } : undefined;
}

function placeOf(gap: Gap, comment: Span, follows: boolean): Place {
  const { parent, previous, next } = gap;
  const neighbour = follows ? previous : (next ?? previous);
  const parameter = parameterAt(parent, neighbour, comment);
  if (parameter)
    return { kind: "function", node: implementationOf(parameter.fn), part: counterpart(parameter.fn, parameter.part) };
  // In `(a) => /* here */ (b) => …`, it is about the inner function.
  const beforeInner = next && neighbour === next && ts.isArrowFunction(parent) && isFunction(unwrap(next));
  if (isFunction(parent) && !beforeInner) return { kind: "function", node: implementationOf(parent) };
  const after = neighbour === previous;
  // A comment on a line of its own, below the last function, is about nothing.
  const declared =
    neighbour && (follows || !after) ? functionDeclaredBy(follows ? lastPartOf(neighbour) : neighbour) : undefined;
  if (declared) return { kind: "function", node: declared };
  const statement = neighbour && follows ? lastPartOf(neighbour) : neighbour;
  if (statement && isStatement(statement) && !functionDeclaredBy(statement)) {
    const node = unlabelled(statement);
    return isPassive(node) ? { kind: "nowhere", node: parent } : { kind: "statement", node, after };
  }
  return placeWithin(parent, neighbour);
}

/** Whether the comment goes with the code before it: on its line, and not in front of more code. */
function followsOnLine(text: string, { previous, next }: Gap, comment: Span): boolean {
  if (!previous || /[\r\n]/.test(text[previous.end])) return false;
  const before = text.slice(previous.end, comment.start).replace(/\/\*[^]*?\*\//g, "");
  if (/[\r\n]/.test(before) || /[^\s,;]/.test(before)) return false;
  const beyond = next ? text.slice(comment.end, next.getStart()) : "\n";
  return /[\r\n,;)]/.test(beyond);
}

function parameterAt(
  parent: ts.Node,
  neighbour: ts.Node | undefined,
  comment: Span,
): { fn: FunctionNode; part: ts.ParameterDeclaration | ts.BindingElement } | undefined {
  let part = ts.isParameter(parent) || ts.isBindingElement(parent) ? parent : undefined;
  if (neighbour && ts.isBindingElement(neighbour)) part = neighbour;
  if (isFunction(parent) && parent.parameters.pos <= comment.start && parent.parameters.length > 0) {
    const last = parent.parameters.at(-1)!;
    const between = parent.getSourceFile().text.slice(last.end, comment.start);
    const beforeParenthesis = !/\)|=>/.test(between.replace(/\/\*[^]*?\*\/|\/\/.*/g, ""));
    if (beforeParenthesis) part = neighbour && ts.isParameter(neighbour) ? neighbour : last;
  }
  const root = part && rootDeclaration(part);
  return root && ts.isParameter(root) && isFunction(root.parent) ? { fn: root.parent, part: part! } : undefined;
}

/** Beside a parameter of an overload, it is about the implementation's parameter in that position. */
function counterpart(fn: FunctionNode, part: ts.ParameterDeclaration | ts.BindingElement): typeof part {
  const position = fn.parameters.indexOf(part as ts.ParameterDeclaration);
  return implementationOf(fn).parameters[position] ?? part;
}

function isStatement(node: ts.Node): node is ts.Statement {
  return (
    ts.isStatement(node) &&
    !(ts.isBlock(node) && (isFunction(node.parent) || ts.isTryStatement(node.parent) || ts.isCatchClause(node.parent)))
  );
}

/** The statements that do nothing where they stand. */
function isPassive({ kind }: ts.Node): boolean {
  const { ImportDeclaration, ExportDeclaration, InterfaceDeclaration, TypeAliasDeclaration } = Kind;
  return [ImportDeclaration, ExportDeclaration, InterfaceDeclaration, TypeAliasDeclaration].includes(kind);
}

function unlabelled(node: ts.Statement): ts.Statement {
  return ts.isLabeledStatement(node) ? unlabelled(node.statement) : node;
}

/** `return x;` in `if (c) return x;`, which is what a comment at the end of the line is about. */
function lastPartOf<Node extends ts.Node>(node: Node): Node | ts.Statement {
  let inner: ts.Node | undefined;
  if (ts.isIfStatement(node)) inner = node.elseStatement ?? node.thenStatement;
  else if (ts.isIterationStatement(node, false) || ts.isLabeledStatement(node)) inner = node.statement;
  else if (ts.isCaseOrDefaultClause(node)) inner = node.statements.at(-1);
  return inner && !ts.isBlock(inner) && inner.end === node.end ? lastPartOf(inner as ts.Statement) : node;
}

/** In the middle of a statement. */
function placeWithin(parent: ts.Node, neighbour: ts.Node | undefined): Place {
  if (ts.isCaseBlock(parent)) return { kind: "nowhere", node: parent };
  const holder = ts.findAncestor(
    parent,
    (node) => isStatement(node) || ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isSourceFile(node),
  )!;
  const isContainer = ts.isBlock(holder) || ts.isFunctionLike(holder) || ts.isClassLike(holder);
  if (isContainer || !isStatement(holder) || isPassive(holder)) return { kind: "nowhere", node: parent };
  const declared = functionDeclaredBy(holder);
  if (declared && !ts.isVariableDeclarationList(parent)) return { kind: "function", node: declared };
  const part = [neighbour ?? parent, parent].find(ts.isVariableDeclaration);
  const whole =
    part !== undefined || parent === holder || (ts.isParenthesizedExpression(parent) && parent.parent === holder);
  return { kind: "statement", node: holder, after: false, part, inside: !whole };
}
