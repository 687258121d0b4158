// Rewrites a program so that all it does with numbers goes through a `Machine`, which it knows as `$$`.
import ts from "typescript";

const { SyntaxKind } = ts;
const ARITHMETIC = new Set("+ - * / % ** & | ^ << >> >>>".split(" "));
const COMPARISONS = new Set("< <= > >= == != === !==".split(" "));

/** Whether `node` is written to or called, so that it must stay a reference. */
function isReference(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return isReference(parent);
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return isReference(parent);
  if (ts.isPropertyAssignment(parent)) return isReference(parent.parent);
  if (ts.isCallExpression(parent)) return parent.expression === node;
  if (ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isBinaryExpression(parent) && parent.left === node) {
    const { kind } = parent.operatorToken;
    return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
  }
  return ts.isDeleteExpression(parent);
}

/** A claim on a declaration, with the variable that it names. */
export const STATEMENT_CLAIM = /\/\/ @[ra]p (\w+) <= .*\s+(?=(?:const|let) \1 =)/g;

export function instrument(text: string, path: string): string {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const claimed = new Map(
    [...text.matchAll(STATEMENT_CLAIM)].map((match) => [match.index + match[0].length, match[1]]),
  );

  /** Only a program with claims on statements needs to know which way each run went. */
  function traced(node: ts.Node, parent: ts.Node): string {
    const code = rewrite(node);
    if (claimed.size === 0) return code;
    if (ts.isBinaryExpression(node) && COMPARISONS.has(node.operatorToken.getText())) return `$$.pass(${code})`;
    if (!ts.isStatement(node) || !(ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent))) return code;
    if (ts.isExpressionStatement(node) && code.startsWith("super(")) return code;
    const name = claimed.get(node.getStart());
    return `$$.pass(${node.pos}); ${code}${name ? ` $$.probe("${name}", ${name});` : ""}`;
  }

  function copy(node: ts.Node): string {
    let [written, from] = ["", node.getStart()];
    ts.forEachChild(node, (child) => {
      written += text.slice(from, child.getStart()) + wrap(child, node);
      from = child.end;
    });
    return written + text.slice(from, node.end);
  }

  /** Adds what a node needs because of where it stands. Loops and calls spend fuel, so that every run ends. */
  function wrap(node: ts.Node, parent: ts.Node): string {
    const code = traced(node, parent);
    if (ts.isIterationStatement(parent, false) && parent.statement === node) return `{ $$.spend(); ${code} }`;
    if (ts.isFunctionLike(parent) && ts.isBlock(node)) return `{ $$.spend(); ${code.slice(1)}`;
    if (ts.isBindingElement(parent) && parent.initializer === node && ts.isArrayBindingPattern(parent.parent))
      return `$$.instead(${code})`;
    if (ts.isElementAccessExpression(parent) && parent.argumentExpression === node) return `$$.key((${code}))`;
    const isSwitched = (ts.isSwitchStatement(parent) || ts.isCaseClause(parent)) && parent.expression === node;
    return isSwitched ? `$$.identity((${code}))` : code;
  }

  /** Reads `target` once and writes it once. `change` gives the new value's code from the old value's. */
  function update(target: ts.Expression, change: (old: string) => string, givesOld: boolean): string {
    while (ts.isParenthesizedExpression(target) || ts.isNonNullExpression(target)) target = target.expression;
    const assign = (place: string) => `$$.first(${givesOld ? `${place}, ` : ""}${place} = ${change(place)})`;
    if (ts.isElementAccessExpression(target)) {
      const [object, key] = [rewrite(target.expression), rewrite(target.argumentExpression)];
      return `$$.call(${object}, ${key}, ($$o, $$k) => ($$.read($$o, $$k), ${assign("$$o[$$k]")}))`;
    }
    if (!ts.isPropertyAccessExpression(target)) return assign(target.getText());
    return `$$.call(${rewrite(target.expression)}, 0, ($$o) => ${assign(`$$o.${target.name.text}`)})`;
  }

  function rewriteBinary(node: ts.BinaryExpression): string {
    const operator = node.operatorToken.getText();
    if (ARITHMETIC.has(operator) || COMPARISONS.has(operator)) {
      const method = ARITHMETIC.has(operator) ? "binary" : "compare";
      return `$$.${method}("${operator}", ${rewrite(node.left)}, ${rewrite(node.right)})`;
    }
    const compound = operator.slice(0, -1);
    if (!operator.endsWith("=") || !ARITHMETIC.has(compound)) return copy(node);
    return update(node.left, (old) => `$$.binary("${compound}", ${old}, ${rewrite(node.right)})`, false);
  }

  function rewriteUnary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): string {
    const operator = ts.tokenToString(node.operator)!;
    if (operator === "!") return copy(node);
    if (operator.length === 1) return `$$.unary("${operator}", ${rewrite(node.operand)})`;
    return update(node.operand, (old) => `$$.count(${old}, ${operator[0]}1)`, ts.isPostfixUnaryExpression(node));
  }

  function rewrite(node: ts.Node): string {
    const { parent } = node;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return node.getText();
    if (ts.isNumericLiteral(node)) {
      const digits = node.getText().replaceAll("_", "");
      const isName =
        (parent as ts.NamedDeclaration).name === node || (ts.isBindingElement(parent) && parent.propertyName === node);
      // Integers up to 255 are exact in every format.
      return isName || (/^\d+$/.test(digits) && Number(digits) < 256) ? digits : `$$.literal("${digits}")`;
    }
    if (ts.isBinaryExpression(node)) return rewriteBinary(node);
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return rewriteUnary(node);
    if (ts.isTypeOfExpression(node)) {
      const operand = rewrite(node.expression);
      const typed = `$$.typeOf(${operand})`;
      return ts.isIdentifier(node.expression)
        ? `$$.first(typeof ${operand} === "undefined" ? "undefined" : ${typed})`
        : typed;
    }
    if (ts.isElementAccessExpression(node) && !ts.isOptionalChain(node) && !isReference(node)) {
      return `$$.read(${rewrite(node.expression)}, ${rewrite(node.argumentExpression)})`;
    }
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && !ts.isOptionalChain(node)) {
      const { name, expression } = node.expression;
      if (/^to(Fixed|Precision|String)$/.test(name.text) && expression.kind !== SyntaxKind.SuperKeyword)
        return `$$.write("${name.text}", ${[expression, ...node.arguments].map(rewrite)})`;
      if (name.text === "at") return `$$.element(${copy(node)})`;
      if (["sort", "toSorted"].includes(name.text) && node.arguments.length === 1) {
        return `${rewrite(expression)}.${name.text}($$.ordering(${rewrite(node.arguments[0])}))`;
      }
    }
    return copy(node);
  }

  return rewrite(file);
}
