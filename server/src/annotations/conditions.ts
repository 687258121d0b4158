// The conditions of `@pre` and `@assume`, split into single comparisons.
import type { Relation } from "../rules/comparison";
import { checkDepth, operation, readExpr } from "./expressions";
import { refuse } from "./mistakes";
import { type Condition, namesIn, type SpecExpr } from "./syntax";
import type { Tokens } from "./tokens";
import { MAX_COMPARISONS } from "./tuning";

const RELATIONS = ["<", "<=", ">", ">=", "==", "!="];
const MISSPELT_RELATIONS = new Map([
  ["=", "=="],
  ["=<", "<="],
  ["=>", ">="],
]);
const PREDICATES = ["isInteger", "isSafeInteger", "isFinite"];

export function readConditions(tokens: Tokens, depth = 0): Condition[] {
  checkDepth(tokens, depth);
  const conditions: Condition[][] = [];
  do {
    conditions.push(readCondition(tokens, depth));
    tokens.refuseDecimalComma();
  } while (tokens.take("&&", ","));
  const { span } = tokens.peek();
  if (tokens.at("||", "or")) refuse(span, "Conditions can only be joined by `&&`. Write one that covers both cases.");
  if (tokens.at("and", "&")) refuse(span, "Join conditions with `&&`.", "&&");
  return conditions.flat();
}

function readCondition(tokens: Tokens, depth: number): Condition[] {
  if (opensGroup(tokens)) {
    tokens.next();
    const conditions = readConditions(tokens, depth + 1);
    tokens.expect(")");
    return conditions;
  }
  if (tokens.at("Number") && PREDICATES.includes(tokens.peek(2).text)) return readPredicate(tokens);
  const operands = readList(tokens);
  return tokens.take("in") ? readRange(tokens, operands) : readChain(tokens, operands);
}

/** Whether a parenthesis holds a condition, not arithmetic. */
function opensGroup(tokens: Tokens): boolean {
  return tokens.group().some(({ text }) => text === "in" || RELATIONS.includes(text) || PREDICATES.includes(text));
}

function readPredicate(tokens: Tokens): Condition[] {
  const first = tokens.next();
  tokens.expect(".");
  const name = tokens.next();
  tokens.expect("(");
  const operand = readExpr(tokens);
  tokens.expect(")");
  const text = tokens.textOf(tokens.since(first.span));
  if (name.text === "isFinite") return [{ kind: "finite", text, operand }];
  if (name.text === "isInteger") return [{ kind: "integer", text, operand }];
  const { span } = name;
  const most: SpecExpr = { kind: "number", span, decimal: String(Number.MAX_SAFE_INTEGER) };
  const least = operation(span, "negate", span, [most]);
  return [
    { kind: "integer", text, operand },
    { kind: "compare", text, relation: ">=", left: operand, right: least },
    { kind: "compare", text, relation: "<=", left: operand, right: most },
  ];
}

function readList(tokens: Tokens): SpecExpr[] {
  const exprs: SpecExpr[] = [];
  do {
    exprs.push(readExpr(tokens));
    tokens.refuseDecimalComma();
  } while (tokens.take(","));
  return exprs;
}

function readRange(tokens: Tokens, operands: SpecExpr[]): Condition[] {
  const open = tokens.take("[", "(", "]") ?? tokens.expected("a range such as `[0, 1]`");
  const inside = tokens.position;
  const low = readExpr(tokens);
  tokens.expect(",");
  const high = readExpr(tokens);
  if (tokens.at(",", ";"))
    for (let at = inside; at <= tokens.position; at++) tokens.refuseDecimalComma(at - tokens.position);
  const close = tokens.take("]", ")", "[") ?? tokens.expected("`]` or `)`");
  const unboundedBelow = low.kind === "operation" && low.operator === "negate" && isInfinity(low.operands[0]);
  return operands.flatMap((operand): Condition[] => {
    const finite: Condition = { kind: "finite", text: tokens.textOf(operand.span), operand };
    return [
      unboundedBelow ? finite : compare(tokens, operand, open.text === "[" ? ">=" : ">", low),
      isInfinity(high) ? finite : compare(tokens, operand, close.text === "]" ? "<=" : "<", high),
    ];
  });
}

function readChain(tokens: Tokens, first: SpecExpr[]): Condition[] {
  const conditions: Condition[] = [];
  let lefts = first;
  do {
    const relation = readRelation(tokens);
    const rights = readLaterList(tokens, first);
    if (conditions.length + lefts.length * rights.length > MAX_COMPARISONS) {
      refuse(tokens.whole, `This annotation makes more than ${MAX_COMPARISONS} comparisons.`);
    }
    for (const left of lefts) for (const right of rights) conditions.push(compare(tokens, left, relation, right));
    lefts = rights;
  } while (tokens.at(...RELATIONS, ...MISSPELT_RELATIONS.keys()));
  return conditions;
}

function readRelation(tokens: Tokens): Relation {
  const { text, span } = tokens.peek();
  const meant = MISSPELT_RELATIONS.get(text);
  if (meant) refuse(span, `Write \`${meant}\`, not \`${text}\`.`, meant);
  return (tokens.take(...RELATIONS) ?? tokens.expected("a comparison such as `> 0` or `in [0, 1]`")).text as Relation;
}

/** The comma of `0 < a, b < 1` makes a list, but that of `a > 0, b > 0` starts another condition. */
function readLaterList(tokens: Tokens, first: SpecExpr[]): SpecExpr[] {
  const exprs = [readExpr(tokens)];
  const { position } = tokens;
  const comma = tokens.peek();
  tokens.refuseDecimalComma();
  if (!tokens.take(",")) return exprs;
  if (!isConstant(exprs[0])) {
    const others = readList(tokens);
    if (!tokens.at("in") && !others.some((expr) => isConstant(expr) || expr.kind === "call")) {
      if (!tokens.at(...RELATIONS) || first.every(isConstant)) return [...exprs, ...others];
      refuse(comma.span, "This comma could join two names or two conditions. Write the conditions out, with `&&`.");
    }
  }
  tokens.position = position;
  return exprs;
}

function compare(tokens: Tokens, left: SpecExpr, relation: Relation, right: SpecExpr): Condition {
  const text = `${tokens.textOf(left.span)} ${relation} ${tokens.textOf(right.span)}`;
  return { kind: "compare", text, relation, left, right };
}

function isConstant(expr: SpecExpr): boolean {
  return namesIn(expr).every(({ name }) => name === "Math" || name === "Number" || name === "Infinity");
}

function isInfinity(expr: SpecExpr): boolean {
  return expr.kind === "name" && expr.name === "Infinity";
}
