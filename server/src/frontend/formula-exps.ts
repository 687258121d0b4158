// The exponentials of an array's elements, where subtracting one number from every exponent would change no result.
import { ts } from "ts-morph";
import { groupBy } from "../text/memo";
import { encloses, type Span } from "../text/span";
import { MAX_SHIFTED_FUNCTION } from "./base/tuning";
import { placeOf, seesMath, startsStatement } from "./formula";
import { hasDirective, indentStart, mathMember } from "./formula-context";
import { logsToCorrect } from "./formula-degrees";
import { meetsInfinity, typeTextOf } from "./formula-inputs";
import type { SourceModule } from "./modules/source-module";
import { initialiserOf } from "./scopes/initialisers";
import { lookUp, scopeAround, type Variable } from "./scopes/scopes";
import type { Subject } from "./subject";
import { accessedName, accessOn, isCalled, isWritten } from "./syntax/accesses";
import { contains, findAll, isFunction, Kind, unwrap } from "./syntax/nodes";
import { isArithmetic } from "./syntax/operators";

interface ArrayExps {
  array: string;
  /** Otherwise it may be a `Set` or the like, which has no `reduce`. */
  isSurelyArray: boolean;
  /** The statements that have them. The first starts its line, and is sure to read the array. */
  statements: Span;
  /** `x` in `Math.exp(x)`; or, with `isMapped`, `Math.exp` in `xs.map(Math.exp)`. */
  exponents: { span: Span; isMapped: boolean }[];
  /** The logarithms of their sums, to which the number must be added again. */
  logs: { span: Span; isOperand: boolean }[];
}

const READING_METHODS = ["map", "forEach", "reduce"];

const NUMBER_ARRAY = /^((readonly )?number\[\]|(Readonly)?Array\.?<number>|(Float|Int|Uint)\d+Array)$/;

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
    if (hasDirective(module, statements[0]) || logs.some(startsStatement)) return [];
    // The largest element must be one of those in the sum, or every term could underflow.
    const loops = findAll(body, (node) => ts.isIterationStatement(node, false));
    if (!loops.every((loop) => passOf(module, loop))) return [];
    if (!exps.every((exp) => isOfEvery(module, exp, array) && !meetsInfinity(module, exp))) return [];
    const type = typeTextOf(array.declarations[0]);
    if (type && !NUMBER_ARRAY.test(type)) return [];
    return {
      array: array.name,
      isSurelyArray: !!type || array.uses.some(isMappedOrReduced),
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

function isMappedOrReduced(use: ts.Node): boolean {
  const access = accessOn(use);
  return !!access && isCalled(access) && /^(map|reduce)$/.test(accessedName(access) ?? "");
}

interface Pass {
  array?: Variable;
  element?: ts.Node;
  index?: ts.Node;
}

/** For a loop or callback that runs to its end once for each element. */
function passOf(module: SourceModule, node: ts.Node): Pass | undefined {
  const { variables } = module.scopes;
  const jumps = (each: ts.Node): boolean =>
    ts.isBreakOrContinueStatement(each) ||
    (ts.isReturnStatement(each) && !(isFunction(node) && each.parent === node.body));
  if (contains(node, jumps, (each) => each !== node && isFunction(each))) return undefined;
  if (isFunction(node)) {
    const callee = ts.isCallExpression(node.parent) ? node.parent.expression : node;
    if (!ts.isPropertyAccessExpression(callee) || !READING_METHODS.includes(callee.name.text)) return undefined;
    const [element, index] = node.parameters.slice(callee.name.text === "reduce" ? 1 : 0);
    return { array: variables.get(callee.expression), element, index };
  }
  if (!ts.isForOfStatement(node) && !ts.isForStatement(node)) return undefined;
  if (!node.initializer || !ts.isVariableDeclarationList(node.initializer)) return undefined;
  const [first] = node.initializer.declarations;
  if (ts.isForOfStatement(node)) return { array: variables.get(node.expression), element: first };
  const { condition, incrementor } = node;
  const name = first.name.getText();
  const steps = [`${name}++`, `++${name}`, `${name} += 1`].includes(incrementor?.getText() ?? "");
  if (!steps || first.initializer?.getText() !== "0" || !condition || !ts.isBinaryExpression(condition))
    return undefined;
  if (condition.left.getText() !== name || condition.operatorToken.kind !== Kind.LessThanToken) return undefined;
  const isMoved = (each: ts.Node): boolean => ts.isIdentifier(each) && each.text === name && isWritten(each);
  const named = variables.get(condition.right);
  const limit = named && !named.reassigned && named.kind !== "parameter" ? initialiserOf(named) : condition.right;
  if (!limit || !ts.isPropertyAccessExpression(limit) || limit.name.text !== "length") return undefined;
  return contains(node.statement, isMoved) ? undefined : { array: variables.get(limit.expression), index: first };
}

/** Whether the exponential is taken of every element, under no test. */
function isOfEvery(module: SourceModule, exp: ts.CallExpression, array: Variable): boolean {
  if (mathMember(module, exp.expression) === undefined) return true;
  const argument = unwrap(exp.arguments[0]);
  const isIndexed = ts.isElementAccessExpression(argument);
  const variable = module.scopes.variables.get(isIndexed ? argument.argumentExpression : argument);
  if (!variable || (!isIndexed && variable.reassigned)) return false;
  const [declaration] = variable.declarations;
  const loop = ts.isParameter(declaration) ? declaration.parent : declaration.parent.parent;
  const pass = passOf(module, loop);
  return pass?.array === array && declaration === (isIndexed ? pass.index : pass.element) && isSureToRun(exp, loop);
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
