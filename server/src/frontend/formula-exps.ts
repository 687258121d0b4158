// The exponentials of an array's elements, where subtracting one number from every exponent would change no result.
import { ts } from "ts-morph";
import { groupBy } from "../text/memo";
import { encloses, type Span } from "../text/span";
import { MAX_SHIFTED_FUNCTION } from "./base/tuning";
import { placeOf, seesMath } from "./formula";
import { indentStart, mathMember } from "./formula-context";
import { logsToCorrect } from "./formula-degrees";
import type { SourceModule } from "./modules/source-module";
import { lookUp, scopeAround, type Variable } from "./scopes/scopes";
import type { Subject } from "./subject";
import { accessedName, accessOn, isCalled, isWritten } from "./syntax/accesses";
import { findAll, isFunction, unwrap } from "./syntax/nodes";
import { isArithmetic } from "./syntax/operators";

export interface ArrayExps {
  array: string;
  /** The statements that have them. The first starts its line, and is sure to read the array. */
  statements: Span;
  /** `x` in `Math.exp(x)`; or, where it is `mapped`, `Math.exp` in `xs.map(Math.exp)`. */
  exponents: { span: Span; isMapped: boolean }[];
  /** The logarithms of their sums, to which the number must be added again. */
  logs: { span: Span; isOperand: boolean }[];
}

const READING_METHODS = ["map", "forEach", "reduce"];

export function arrayExpsOf({ module, node: fn, span, annotations }: Subject): ArrayExps[] {
  if (!isFunction(fn) || !fn.body || !ts.isBlock(fn.body) || span.end - span.start > MAX_SHIFTED_FUNCTION) return [];
  const { body } = fn;
  // An annotation in the body may speak of a value that the shift changes.
  if (annotations.some(({ annotation }) => encloses(module.span(body), annotation.span))) return [];
  const calls = findAll(body, ts.isCallExpression) as ts.CallExpression[];
  return [...groupBy(calls, (call) => arrayOfExp(module, call))].flatMap(([array, exps]) => {
    const logs = array && isOnlyRead(array) && logsToCorrect(module, fn, new Set(exps));
    if (!logs) return [];
    const changed = [...exps, ...logs];
    const statements = body.statements.filter(({ pos, end }) =>
      changed.some((each) => pos <= each.pos && each.end <= end),
    );
    const [{ start }, { end }] = [module.span(statements[0]), statements.at(-1)!];
    const isThere = lookUp(scopeAround(module.scopes, statements[0]), array.name) === array;
    const isReady = array.declarations[0].end <= start && array.kind !== "var" && isSureToRun(exps[0], statements[0]);
    if (!isThere || !isReady || indentStart(module.file.text, start) === undefined) return [];
    // A hoisted function may run before the largest element has been found.
    const isInTurn = (node: ts.Node): boolean =>
      !ts.findAncestor(node, (each) => (each === body ? "quit" : ts.isFunctionDeclaration(each)));
    if (![statements[0], ...changed].every((node) => seesMath(module, node) && isInTurn(node))) return [];
    return {
      array: array.name,
      statements: { ...span, start, end },
      exponents: exps.map(({ expression, arguments: [argument] }) => ({
        span: module.span(argument),
        isMapped: mathMember(module, expression) === undefined,
      })),
      logs: logs.map((log) => ({
        span: module.span(log),
        isOperand: isArithmetic(log.parent) || placeOf(log) === "primary",
      })),
    };
  });
}

/** The array, if the call is `Math.exp` of one of its elements, or maps it by `Math.exp`. */
function arrayOfExp(module: SourceModule, { expression, arguments: args }: ts.CallExpression): Variable | undefined {
  const { variables } = module.scopes;
  if (args.length !== 1) return undefined;
  const receiver = (callee: ts.Node, ...methods: string[]): Variable | undefined =>
    ts.isPropertyAccessExpression(callee) && methods.includes(callee.name.text)
      ? variables.get(callee.expression)
      : undefined;
  if (mathMember(module, args[0]) === "exp") return receiver(expression, "map");
  if (mathMember(module, expression) !== "exp") return undefined;
  const element = unwrap(args[0]);
  if (ts.isElementAccessExpression(element)) return variables.get(element.expression);
  const declaration = ts.isIdentifier(element) ? variables.get(element)?.declarations[0] : undefined;
  const source = declaration?.parent.parent;
  if (source && ts.isForOfStatement(source)) return variables.get(source.expression);
  return source && ts.isCallExpression(source) ? receiver(source.expression, ...READING_METHODS) : undefined;
}

/** Its largest element is taken once, and must be a number whenever an exponential is taken. */
function isOnlyRead({ uses, reassigned, opaque }: Variable): boolean {
  const changes = (use: ts.Node): boolean => {
    const access = accessOn(use);
    return (
      !!access && (isWritten(access) || (isCalled(access) && !READING_METHODS.includes(accessedName(access) ?? "")))
    );
  };
  return !reassigned && !opaque && !uses.some(changes);
}

/** Under a test, the array may not be there at all. */
function isSureToRun(node: ts.Node, statement: ts.Node): boolean {
  const isTest = (each: ts.Node): boolean =>
    ts.isIfStatement(each) ||
    ts.isSwitchStatement(each) ||
    ts.isTryStatement(each) ||
    ts.isConditionalExpression(each) ||
    ts.isOptionalChain(each) ||
    (ts.isBinaryExpression(each) && /^(&&|\|\||\?\?)/.test(ts.tokenToString(each.operatorToken.kind)!)) ||
    (isFunction(each) && !ts.isCallExpression(each.parent));
  return !ts.findAncestor(node, (each) => (each === statement.parent ? "quit" : isTest(each)));
}
