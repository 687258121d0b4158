// What follows each tag.
import type { FormatName, Rounding } from "../numeric/format";
import { readConditions } from "./conditions";
import { readExpr, readPath } from "./expressions";
import { Malformed, quoted, refuse, unknownWord } from "./mistakes";
import { type Content, type DecimalPlaces, type ErrorBound, rootOf, type SpecExpr, type Tag } from "./syntax";
import type { Token, Tokens } from "./tokens";

const FORMATS: FormatName[] = ["binary64", "binary32", "binary16", "bfloat16"];
const ROUNDINGS: Rounding[] = ["nearest", "up", "down", "toward-zero"];
const PROSE_ADVICE = "Prose goes after ` -- `.";
/** As many as `toFixed` takes. */
const MOST_PLACES = 100;
const BOUND = "a bound such as `2u` or `1e-9`";

export function readContent(tag: Tag, tokens: Tokens): Content {
  const targets: SpecExpr[] = [];
  try {
    tokens.take(":");
    const content = readByTag(tag, tokens, targets);
    tokens.refuseDecimalComma();
    if (tokens.peek().kind !== "end") tokens.expected("the end of the annotation", PROSE_ADVICE);
    return content;
  } catch (error) {
    if (error instanceof Malformed) return { kind: "malformed", mistake: error.mistake, targets };
    throw error;
  }
}

function readByTag(tag: Tag, tokens: Tokens, targets: SpecExpr[]): Content {
  if (tag === "rp" || tag === "ap") return readErrorBound(tag, tokens, targets);
  if (tag === "backward") return readBackward(tokens, targets);
  if (tag === "decimal") return readDecimal(tokens, targets);
  if (tag === "model") return readModel(tokens);
  if (tag === "ignore") return readIgnore(tokens);
  const measure = tokens.peek().text.toLowerCase();
  if (
    tag === "assume" &&
    (measure === "rp" || measure === "ap" || measure === "decimal") &&
    startsErrorBound(tokens.peek(1))
  ) {
    tokens.next();
    return measure === "decimal" ? readDecimal(tokens, targets) : readErrorBound(measure, tokens, targets);
  }
  if (tokens.peek().kind === "end") tokens.expected("a condition such as `x > 0`");
  return { kind: "conditions", conditions: readConditions(tokens) };
}

/** Tells `@assume rp x <= u` from a condition on a variable called `rp`. */
function startsErrorBound({ kind, text }: Token): boolean {
  return kind === "symbol" ? text === "(" : text !== "in";
}

function readErrorBound(measure: "rp" | "ap", tokens: Tokens, targets: SpecExpr[]): ErrorBound {
  const wrapped = isWrapped(tokens);
  if (wrapped) tokens.next();
  readTargets(tokens, targets);
  const { text, span } = tokens.peek();
  if (tokens.at("<", "=", "==", "=<", ">", ">=")) refuse(span, `A bound follows \`<=\`, not \`${text}\`.`, "<=");
  tokens.take("<=", ":");
  if (tokens.peek().kind === "end") tokens.expected(BOUND);
  const bound = readExpr(tokens);
  tokens.refuseDecimalComma();
  if (wrapped) tokens.expect(")");
  if (targets.length === 0 && tokens.at("<=")) {
    refuse(bound.span, "A target is a name or a path, such as `x`, `p.x`, `v[0]` or `return`.");
  }
  if (rootOf(bound) && tokens.peek().kind === "word") refuse(bound.span, `Expected ${BOUND}. ${PROSE_ADVICE}`);
  return { kind: "error", measure, targets, bound };
}

function readDecimal(tokens: Tokens, targets: SpecExpr[]): DecimalPlaces {
  const wrapped = isWrapped(tokens);
  if (wrapped) tokens.next();
  if (tokens.peek().kind === "word") targets.push(readPath(tokens));
  while (targets.length > 0 && tokens.take(",") && tokens.peek().kind !== "number") targets.push(readPath(tokens));
  const isAnnounced = tokens.take("<=", ":");
  const isGiven = isAnnounced || !(tokens.peek().kind === "end" || tokens.at(")"));
  if (isGiven && tokens.peek().kind !== "number")
    tokens.expected("the number of decimal places, such as `2`", PROSE_ADVICE);
  const places = isGiven ? readExpr(tokens) : undefined;
  tokens.refuseDecimalComma();
  if (places && !(places.kind === "number" && /^\d+$/.test(places.decimal) && Number(places.decimal) <= MOST_PLACES))
    refuse(
      places.span,
      `The number of decimal places is a whole number up to ${MOST_PLACES}, as in \`@decimal price 2\` for cents.`,
    );
  if (wrapped) tokens.expect(")");
  return { kind: "error", measure: "decimal", targets, places: places as DecimalPlaces["places"] };
}

function readBackward(tokens: Tokens, targets: SpecExpr[]): Content {
  const { bound } = readErrorBound("rp", tokens, targets);
  if (targets.length === 0) refuse(tokens.whole, "Name the inputs that may be moved, as in `@backward x <= 2u`.");
  return { kind: "backward", targets, bound };
}

/** `@rp(2u)`, but not `@rp (n + 1) * u`. */
function isWrapped(tokens: Tokens): boolean {
  const group = tokens.group();
  return group.at(-1)?.text === ")" && tokens.peek(group.length + 1).kind === "end";
}

/** Reads nothing where the first name turns out to begin the bound, as in `@rp n * u`. */
function readTargets(tokens: Tokens, targets: SpecExpr[]): void {
  if (tokens.peek().kind !== "word") return;
  const { position } = tokens;
  const first = readPath(tokens);
  const root = rootOf(first)?.name;
  const alone = tokens.peek().kind === "end" || tokens.at(")");
  const beginsBound = tokens.at("+", "-", "*", "/", "**", "^") || (alone && (root === "u" || root === "Number"));
  if (beginsBound && root !== "return") {
    tokens.position = position;
    return;
  }
  targets.push(first);
  while (tokens.take(",") && tokens.peek().kind !== "number") targets.push(readPath(tokens));
}

function readModel(tokens: Tokens): Content {
  const wrapped = tokens.take("(");
  const format = readChoice(tokens, FORMATS, "a format");
  tokens.take(",");
  const rounding = tokens.peek().kind === "word" ? readChoice(tokens, ROUNDINGS, "a rounding mode") : "nearest";
  if (wrapped) tokens.expect(")");
  return { kind: "model", model: { format, rounding } };
}

function readChoice<Choice extends string>(tokens: Tokens, choices: Choice[], what: string): Choice {
  const listed = choices.map((choice) => `\`${choice}\``).join(", ");
  const { text, span } = readHyphenated(tokens, `${what} (${listed})`);
  const choice = choices.find((known) => known === text.toLowerCase());
  if (choice) return choice;
  const meant = text.replace(/^(?:float|fp|f)(?=\d)/i, "binary");
  throw new Malformed(unknownWord(meant, span, choices, `${quoted(text)} is not ${what}.`, `Choose from ${listed}.`));
}

function readHyphenated(tokens: Tokens, what: string): Pick<Token, "text" | "span"> {
  if (tokens.peek().kind !== "word") tokens.expected(what);
  const first = tokens.next();
  let { text } = first;
  while (tokens.at("-") && tokens.peek(1).kind === "word" && tokens.peek().span.start === tokens.peek(-1).span.end) {
    text += tokens.next().text + tokens.next().text;
  }
  return { text, span: tokens.since(first.span) };
}

function readIgnore(tokens: Tokens): Content {
  const codes = [];
  do {
    const { text, span } = readHyphenated(tokens, "the code of a diagnostic, such as `unstable`,");
    codes.push({ code: text.toLowerCase(), span });
  } while (tokens.take(","));
  return { kind: "ignore", codes };
}
