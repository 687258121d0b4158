import { dataStatement } from "./data";
import { condition, element, expression, field, fill } from "./expressions";
import { functionStatement } from "./functions";
import { idiom } from "./idioms";
import { loop } from "./loops";
import { inner, recent, type Scope } from "./scope";

const CLAIMED = ["0", "u", "4u", "1e-14", "1e-9", "0.01"];

export function place(scope: Scope): string {
  return scope.random.weighted([
    [6, () => recent(scope, scope.places)],
    [scope.points.length ? 2 : 0, () => field(scope)],
    [scope.arrays.length ? 1.5 : 0, () => element(scope)],
  ]);
}

export function assignment(scope: Scope): string {
  const target = place(scope);
  const updates = [
    "= A",
    "= A",
    "+= A",
    "+= A",
    "+= A * B",
    "*= A",
    "*= K",
    `= ${target} * A + B`,
    `= (${target} + A) / 2`,
  ];
  if (scope.mood === "positive") updates.push("/= A", `= Math.sqrt(${target} + A)`);
  else updates.push("-= A", `= A - ${target}`, `= -${target}`, "++", `= Math.fround(${target})`);
  updates.push(`= Math.${scope.random.pick(["min", "max"])}(${target}, A)`);
  return `${target} ${fill(scope, scope.random.pick(updates), 2)};`;
}

export function declaration(scope: Scope, keyword = scope.random.pick(["const", "let", "let"])): string {
  const name = scope.fresh("v");
  const value = keyword === "let" && scope.random.chance(0.25) ? scope.random.pick(["0", "1"]) : expression(scope);
  scope.numbers.push(name);
  if (keyword === "let") scope.places.push(name);
  const { random, claimChance } = scope;
  const isClaimed = claimChance > 0 && random.chance(claimChance);
  const claim = isClaimed ? `// @${random.pick(["rp", "ap"])} ${name} <= ${random.pick(CLAIMED)}\n` : "";
  return `${claim}${keyword} ${name} = ${value};`;
}

export function statements(scope: Scope, count: number): string {
  return Array.from({ length: count }, () => statement(scope)).join("\n");
}

export function block(scope: Scope, added: Partial<Scope> = {}): string {
  const within = inner(scope, added);
  return `{\n${statements(within, scope.random.pick([0, 0, 1, 1, 2]))}\n${assignment(within)}\n}`;
}

function exit(scope: Scope): string {
  return scope.random.weighted([
    [2, () => `return ${scope.result(scope)};`],
    [1, () => `throw new RangeError("out of range");`],
    [scope.jumps.length ? 8 : 0, () => `${recent(scope, scope.jumps)};`],
  ]);
}

function switchStatement(scope: Scope): string {
  const { random } = scope;
  const subject =
    scope.counts.length && random.chance(0.6)
      ? recent(scope, scope.counts)
      : fill(scope, random.pick(["Math.sign(A - K)", "Math.floor(A)", "A"]), 1);
  const labels = random.pick([
    ["case 0", "case 1", "default"],
    ["case 1", "default", "case -1"],
    ["case 2", "case 0.1"],
  ]);
  const clauses = labels.map((label) => `${label}: ${assignment(inner(scope))} ${random.chance(0.7) ? "break;" : ""}`);
  return `switch (${subject}) {\n${clauses.join("\n")}\n}`;
}

function tryStatement(scope: Scope): string {
  const within = inner(scope);
  const body = `${assignment(within)}\nif (${condition(within)}) ${scope.random.chance(0.6) ? "throw new Error();" : exit(within)}\n${statement(within)}`;
  const [handler, finalizer] = [`catch ${block(scope)}`, `finally ${block(scope)}`];
  return `try {\n${body}\n} ${scope.random.pick([handler, finalizer, `${handler} ${finalizer}`])}`;
}

/** The order in which operands are read and written matters to each of these. */
function sideEffect(scope: Scope): string {
  const [x, y] = [place(scope), place(scope)];
  const forms = [
    `[${x}, ${y}] = [${y}, ${x} + A];`,
    `${x} = ${y} + (${y} = A) * ${y};`,
    `${x} += (${x} = A);`,
    `${x} = ${y}++ + ${y};`,
    `${x} = ${y} = A;`,
    `T && (${x} = A);`,
    `${x} ||= A;`,
    `${x} = (${y} *= K, ${y} + A);`,
  ];
  return fill(scope, scope.random.pick(forms), 1);
}

export function statement(scope: Scope): string {
  const nests = scope.room > 0 ? 1 : 0;
  return scope.random.weighted([
    [4, () => declaration(scope)],
    [3, () => assignment(scope)],
    [0.6, () => sideEffect(scope)],
    [scope.jumps.length ? 2.5 : 1, () => `if (${condition(scope)}) ${exit(scope)}`],
    [3, () => dataStatement(scope)],
    [nests * 1.5, () => `if (${condition(scope)}) ${block(scope)}`],
    [nests * 1.5, () => `if (${condition(scope)}) ${block(scope)} else ${block(scope)}`],
    [nests * 4, () => loop(scope)],
    [scope.arrays.length ? nests : 0, () => idiom(scope)],
    [nests * 0.5, () => switchStatement(scope)],
    [nests * 0.5, () => tryStatement(scope)],
    [nests * 2, () => functionStatement(scope)],
  ]);
}
