// Whether a function would do the same if some of its values were all multiplied by one positive factor.
// A number has degree d if it would then be multiplied by the factor to the power d. An array has that of its elements.
import { ts } from "ts-morph";
import { mathMember } from "./formula-context";
import type { SourceModule } from "./modules/source-module";
import { globalPath } from "./scopes/globals";
import type { Variable } from "./scopes/scopes";
import { type FunctionNode, isFunction, Kind, unwrap } from "./syntax/nodes";

/** Zero, and a new array with no numbers but zeros, have any degree. */
type Degree = number | "any";

const EMPTY_ARRAYS = ["Array", "Float32Array", "Float64Array"];
const SUMS = new Set([Kind.PlusToken, Kind.MinusToken]);
const STORES = new Set([Kind.EqualsToken, Kind.PlusEqualsToken, Kind.MinusEqualsToken]);
const COMPARISONS = new Set(["<", "<=", ">", ">=", "==", "!=", "===", "!=="]);

/**
 * `scaled` are the expressions that get the factor. Gives the calls of `Math.log` that must then have its logarithm taken
 * out again; or nothing, if the factor may show in what the function decides, returns, stores or passes on.
 */
export function logsToCorrect(module: SourceModule, fn: FunctionNode, scaled: Set<ts.Node>): ts.Node[] | undefined {
  const degrees = new Map<Variable, number>();
  // The first passes only guess each variable's degree. The last one checks every use against the guesses.
  for (let known = -1; known < degrees.size;) {
    known = degrees.size;
    new DegreePass(module, fn, scaled, degrees, false).run();
  }
  return new DegreePass(module, fn, scaled, degrees, true).run();
}

class DegreePass {
  private isSound = true;
  private readonly logs: ts.Node[] = [];
  /** What the innermost function returns. */
  private returned: Degree[] = [];
  /** Those whose every value this pass sees. Any other variable has degree 0. */
  private readonly locals = new Set<Variable>();

  constructor(
    private readonly module: SourceModule,
    private readonly fn: FunctionNode,
    private readonly scaled: Set<ts.Node>,
    private readonly degrees: Map<Variable, number>,
    private readonly isLast: boolean,
  ) {}

  run(): ts.Node[] | undefined {
    this.of(this.fn);
    return this.isSound ? this.logs : undefined;
  }

  private same(...degrees: Degree[]): Degree {
    const [first = "any", ...others] = degrees.filter((degree) => degree !== "any");
    this.isSound &&= others.every((other) => other === first);
    return first;
  }

  private unscaled(...nodes: readonly ts.Node[]): 0 {
    this.same(0, ...nodes.map((node) => this.of(node)));
    return 0;
  }

  private read(node: ts.Node): Degree {
    const variable = this.module.scopes.variables.get(node);
    if (!variable) return 0;
    return this.degrees.get(variable) ?? (this.locals.has(variable) && !this.isLast ? "any" : 0);
  }

  /** `node` is a mention or a declaration. */
  private store(node: ts.Node, degree: Degree): Degree {
    const variable = this.module.scopes.variables.get(node);
    const isOpen = variable && this.locals.has(variable) && !this.degrees.has(variable) && !this.isLast;
    if (isOpen && degree !== "any") this.degrees.set(variable, degree);
    return this.same(this.read(node), degree);
  }

  private declare(node: ts.VariableDeclaration | ts.ParameterDeclaration, degree: Degree): void {
    const variable = ts.isIdentifier(node.name) ? this.module.scopes.variables.get(node) : undefined;
    if (variable?.declarations.length === 1 && !variable.opaque) this.locals.add(variable);
    if (!variable) this.unscaled(node.name);
    this.store(node, degree);
  }

  private of(outer: ts.Node): Degree {
    const node = unwrap(outer);
    if (this.scaled.has(node)) return 1;
    if (ts.isIdentifier(node)) return this.read(node);
    if (ts.isNumericLiteral(node)) return node.text === "0" ? "any" : 0;
    if (ts.isBinaryExpression(node)) return this.ofBinary(node) ?? this.unscaled(node.left, node.right);
    if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken) return this.of(node.operand);
    if (ts.isArrayLiteralExpression(node)) return this.same(...node.elements.map((element) => this.of(element)));
    if (ts.isCallExpression(node)) return this.ofCall(node) ?? this.unscaled(node.expression, ...node.arguments);
    if (ts.isElementAccessExpression(node)) {
      this.unscaled(node.argumentExpression);
      return this.of(node.expression);
    }
    if (ts.isNewExpression(node) && this.isEmptyArray(node)) return "any";
    if (ts.isPropertyAccessExpression(node) && node.name.text === "length") this.of(node.expression);
    else if (ts.isExpressionStatement(node)) this.of(node.expression);
    else if (ts.isReturnStatement(node)) this.returned.push(node.expression ? this.of(node.expression) : 0);
    else if (ts.isVariableDeclaration(node)) this.declare(node, node.initializer ? this.of(node.initializer) : 0);
    else if (ts.isForOfStatement(node) && ts.isVariableDeclarationList(node.initializer)) {
      this.declare(node.initializer.declarations[0], this.of(node.expression));
      this.of(node.statement);
    } else if (isFunction(node)) {
      this.unscaled(...node.parameters);
      this.same(0, this.resultOf(node));
    } else ts.forEachChild(node, (child) => void this.unscaled(child));
    return 0;
  }

  private isEmptyArray({ expression, arguments: args }: ts.NewExpression): boolean {
    const length = args?.length === 1 ? args[0] : undefined;
    const isSized = length && ts.isPropertyAccessExpression(length) && length.name.text === "length";
    return !!isSized && EMPTY_ARRAYS.includes(globalPath(this.module.scopes, expression) ?? "") && !this.of(length);
  }

  private ofBinary({ left, right, operatorToken: { kind } }: ts.BinaryExpression): Degree | undefined {
    if (SUMS.has(kind)) return this.same(this.of(left), this.of(right));
    if (COMPARISONS.has(ts.tokenToString(kind)!)) {
      this.same(this.of(left), this.of(right));
      return 0;
    }
    if (kind === Kind.AsteriskToken || kind === Kind.SlashToken) {
      const [a, b] = [this.of(left), this.of(right)];
      return a === "any" || b === "any" ? "any" : kind === Kind.SlashToken ? a - b : a + b;
    }
    if (!STORES.has(kind)) return undefined;
    const target = ts.isElementAccessExpression(left) ? left.expression : left;
    if (!ts.isIdentifier(target)) return undefined;
    this.of(left);
    return this.store(target, this.of(right));
  }

  private ofCall(node: ts.CallExpression): Degree | undefined {
    const { expression: callee, arguments: args } = node;
    if (mathMember(this.module, callee) === "log" && args.length === 1) {
      const degree = this.of(args[0]);
      if (degree === 1) this.logs.push(node);
      else this.same(0, degree);
      return 0;
    }
    if (!ts.isPropertyAccessExpression(callee)) return undefined;
    const [method, array, [callback, start]] = [callee.name.text, callee.expression, args];
    if (method === "push" && ts.isIdentifier(array) && args.length === 1) {
      this.store(array, this.of(args[0]));
      return 0;
    }
    // Only an arrow has no `arguments`, through which it could read a value unseen.
    const isPlain = callback && ts.isArrowFunction(callback) && callback.parameters.length <= 2;
    if (!isPlain || callback.parameters.some((each) => each.initializer ?? each.dotDotDotToken)) return undefined;
    const given = (...degrees: Degree[]): Degree => {
      callback.parameters.forEach((parameter, at) => this.declare(parameter, degrees[at]));
      return this.resultOf(callback);
    };
    if ((method === "map" || method === "forEach") && args.length === 1) return given(this.of(array), 0);
    if (method !== "reduce" || args.length > 2 || callback.parameters.length < 2) return undefined;
    const elements = this.of(array);
    return this.store(callback.parameters[0], given(start ? this.of(start) : elements, elements));
  }

  private resultOf({ body }: FunctionNode): Degree {
    if (!body || !ts.isBlock(body)) return body ? this.of(body) : 0;
    const outer = this.returned;
    this.returned = [];
    this.of(body);
    const result = this.same(...this.returned);
    this.returned = outer;
    return result;
  }
}
