// The arithmetic in a function, as plain data for the service to rewrite.
import { ts } from "ts-morph";
import { MATH_CONSTANTS } from "../numeric/exact";
import { argumentCount } from "../rules/operation";
import { mathFunction } from "../rules/operations/table";
import type { Span, Stretch } from "../text/span";
import { MAX_FORMULA_NODES } from "./base/tuning";
import { isSubject } from "./contracts/subjects";
import { type Declaration, declarationOf, isPlainRead, keepsValue, mathMember, roomBefore } from "./formula-context";
import { isCalledInPlace, mayGetNoNumber, meetsInfinity } from "./formula-inputs";
import type { SourceModule } from "./modules/source-module";
import { lookUp, scopeAround } from "./scopes/scopes";
import { Subject, subjectAt } from "./subject";
import { locate } from "./syntax/locate";
import { isFunction, Kind, unwrap, walk } from "./syntax/nodes";
import { isArithmetic, isAssignment } from "./syntax/operators";

export interface SyntaxNode {
  /** A `read` is a variable, field or element. An `effect` is any other code, which must run just as often. */
  kind: "operation" | "number" | "read" | "effect";
  /** An operator, `negate`, a member of `Math`, a numeral, or else the code itself. */
  text: string;
  /** Without parentheses. */
  span: Span;
  /** With them. */
  outer: Stretch;
  /** Without type syntax either: where the analysis has its value. */
  valueSpan: Stretch;
  /** Whether it needs no parentheses as an operand. */
  isPrimary: boolean;
  operands: SyntaxNode[];
  /** For a local constant whose definition would give the same value here. */
  constant?: Declaration & { value: SyntaxNode };
}

export interface Formula {
  root: SyntaxNode;
  /** What may stand in its place with no new parentheses. */
  takes: "anything" | "arithmetic" | "primary";
  /** Where a new constant that it needs can be declared: at the start of a line's code. */
  room?: number;
  /** A `(` or `-` in its place could join its statement to the one before. */
  startsStatement: boolean;
  meetsInfinity(): boolean;
  /** Its operands that a caller in the file may make text or a bigint. */
  doubtfulReads(): string[];
}

/** The innermost function at `offset` whose arguments are not all in sight of the code around it. */
export function ownerAt(module: SourceModule, offset: number): Subject {
  const subject = subjectAt(module, offset);
  const inner = ts.findAncestor(locate(module.file, offset).parent, (node) =>
    node === subject.node ? "quit" : isFunction(node) && !isCalledInPlace(module, node),
  );
  const isInside = inner && isFunction(inner) && subject.node.pos <= inner.pos && inner.end <= subject.node.end;
  return isInside ? new Subject(module, inner) : subject;
}

/** In the order of the text. Those where `Math` has another meaning, or that are very long, are left out. */
export function formulasOf({ module, node: owner }: Subject): Formula[] {
  return module.derive(listFormulas, owner);
}

function listFormulas(module: SourceModule, owner: ts.Node): Formula[] {
  const formulas: Formula[] = [];
  const isOwn = (node: ts.Node): boolean =>
    !isFunction(node) || (!isSubject(module, node) && isCalledInPlace(module, node));
  walk(owner, (node) => {
    if (node !== owner && !isOwn(node)) return false;
    if (!operationOf(module, node)) return true;
    const outer = withParentheses(node);
    const isOperand = operationOf(module, outer.parent)?.operands.includes(outer);
    const root = !isOperand && seesMath(module, node) && new Reader(module, node).read(outer);
    if (!root) return true;
    formulas.push({
      root,
      takes: placeOf(outer),
      room: roomBefore(module, outer),
      startsStatement: startsStatement(outer),
      meetsInfinity: () => meetsInfinity(module, node),
      doubtfulReads: () => [...new Set(doubtfulReads(module, node))],
    });
    return true;
  });
  return formulas;
}

/** A constant that is worked out from others is in doubt only through those, and a rewrite may remove it. */
function doubtfulReads(module: SourceModule, formula: ts.Node): string[] {
  const partsOf = (node: ts.Node): readonly ts.Node[] | undefined =>
    ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : operationOf(module, node)?.operands;
  const opened = new Set<ts.Node>();
  const readsIn = (node: ts.Node): string[] => {
    const bare = unwrap(node);
    const definition = declarationOf(module, bare, formula)?.node.initializer;
    const code = definition && partsOf(unwrap(definition)) ? unwrap(definition) : bare;
    if (opened.has(code)) return [];
    opened.add(code);
    return partsOf(code)?.flatMap(readsIn) ?? (mayGetNoNumber(module, code) ? [module.text(module.span(code))] : []);
  };
  return readsIn(formula);
}

export function startsStatement(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (each) => (each.pos === node.pos ? ts.isExpressionStatement(each) : "quit"));
}

export function seesMath({ scopes }: SourceModule, node: ts.Node): boolean {
  const around = scopeAround(scopes, node);
  for (let scope: typeof around | undefined = around; scope; scope = scope.parent) if (scope.dynamic) return false;
  return !lookUp(around, "Math");
}

function withParentheses(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

function operationOf(module: SourceModule, node: ts.Node): { name: string; operands: readonly ts.Node[] } | undefined {
  if (isArithmetic(node))
    return { name: ts.tokenToString(node.operatorToken.kind)!, operands: [node.left, node.right] };
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken)
    return { name: "negate", operands: [node.operand] };
  if (!ts.isCallExpression(node) || node.arguments.length === 0 || node.arguments.some(ts.isSpreadElement))
    return undefined;
  const name = mathMember(module, node.expression);
  const math = name && mathFunction(name);
  const count = math && argumentCount(math);
  if (count !== "any" && count !== node.arguments.length) return undefined;
  return { name: name === "pow" ? "**" : name!, operands: node.arguments };
}

export function placeOf(node: ts.Node): Formula["takes"] {
  const { parent } = node;
  if (ts.isParenthesizedExpression(node) || isAssignment(parent)) return "anything";
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? "arithmetic" : "anything";
  if (ts.isBinaryExpression(parent)) return "arithmetic";
  const isPart = (parent as { expression?: ts.Node }).expression === node && !ts.isSpreadElement(parent);
  return ts.isPrefixUnaryExpression(parent) || (isPart && ts.isExpression(parent)) ? "primary" : "anything";
}

/** Reads one formula, and the definitions of its constants for as long as there is room. */
class Reader {
  private left = MAX_FORMULA_NODES;

  constructor(
    private readonly module: SourceModule,
    private readonly root: ts.Node,
  ) {}

  read(outer: ts.Node): SyntaxNode | undefined {
    const plain = this.describe(outer);
    if (plain) this.openConstants(plain.leaves);
    return plain?.node;
  }

  private describe(outer: ts.Node): { node: SyntaxNode; leaves: [SyntaxNode, ts.Node][] } | undefined {
    if (this.left-- <= 0) return undefined;
    const { module } = this;
    let bare = outer;
    while (ts.isParenthesizedExpression(bare)) bare = bare.expression;
    const span = module.span(bare);
    const place = {
      span,
      outer: module.span(outer),
      valueSpan: module.span(unwrap(bare)),
      isPrimary: ts.isLeftHandSideExpression(bare) && !ts.isNewExpression(bare),
    };
    const operation = operationOf(module, bare);
    if (operation) {
      const parts = operation.operands.map((operand) => this.describe(operand));
      if (!parts.every((part) => part !== undefined)) return undefined;
      const operands = parts.map(({ node }) => node);
      const node: SyntaxNode = { kind: "operation", text: operation.name, ...place, operands };
      return { node, leaves: parts.flatMap(({ leaves }) => leaves) };
    }
    const member = mathMember(module, bare);
    if (member && MATH_CONSTANTS.has(member))
      return { node: { kind: "operation", text: member, ...place, operands: [] }, leaves: [] };
    const kind = ts.isNumericLiteral(bare) ? "number" : isPlainRead(module, bare) ? "read" : "effect";
    const text = kind === "number" ? module.text(span).replaceAll("_", "") : module.text(span);
    const node: SyntaxNode = { kind, text, ...place, operands: [] };
    return { node, leaves: kind === "number" ? [] : [[node, bare]] };
  }

  private openConstants(leaves: [SyntaxNode, ts.Node][]): void {
    for (const [leaf, node] of leaves) {
      const found = leaf.kind === "read" ? declarationOf(this.module, node, this.root) : undefined;
      const definition = found && this.describe(found.node.initializer!);
      const isStill = ([{ kind }, read]: [SyntaxNode, ts.Node]): boolean =>
        kind === "read" && keepsValue(this.module, read, found!.node, this.root);
      if (!definition?.leaves.every(isStill)) continue;
      leaf.constant = { ...found!.declaration, value: definition.node };
      this.openConstants(definition.leaves);
    }
  }
}
