import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));
const [contribution] = read("package.json").contributes.grammars;
const hosts = ["typescript", "tsx", "javascript", "jsx"].map((name) =>
  read(`node_modules/tm-grammars/grammars/${name}.json`),
);

let registry;
beforeAll(async () => {
  await oniguruma.loadWASM(fs.readFileSync("node_modules/vscode-oniguruma/release/onig.wasm").buffer);
  const grammars = [...hosts, read(contribution.path)];
  registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => grammars.find((grammar) => grammar.scopeName === scope),
    getInjections: (scope) => (contribution.injectTo.includes(scope) ? [contribution.scopeName] : []),
  });
});

async function tokens(source, scope = "source.ts") {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map((token) => ({
      text: line.slice(token.startIndex, token.endIndex).trim(),
      scope: token.scopes.at(-1),
    }));
  });
}

/** The tokens that the injection colours, each as `text scope`. */
async function highlighted(source, scope) {
  return (await tokens(source, scope))
    .filter((token) => token.text !== "" && token.scope.endsWith(".olver"))
    .map((token) => `${token.text} ${token.scope.replace(/\.olver$/, "")}`);
}

const CLAIM = [
  "@rp storage.type.annotation",
  "return keyword.control.return",
  "<= keyword.operator",
  "2 constant.numeric",
  "u constant.language.roundoff",
];

describe("a claim", () => {
  test.each([
    "// @rp return <= 2u",
    "//@rp return<=2u",
    "/* @rp return <= 2u */",
    "/* @rp return <= 2u*/",
    "/** @rp return <= 2u */",
    "/**\n * Adds.\n * @param x a number\n * @rp return <= 2u\n */",
    "/*\n  @rp return <= 2u\n*/",
    "const y = x + 1; // @rp return <= 2u",
    "/** Adds two numbers. @rp return <= 2u */",
    "// @rp return <= 2u -- as x + 1 rounds once",
  ])("is coloured in %j, and the code after it is not disturbed", async (comment) => {
    const source = `${comment}\nconst after = 1;`;
    expect(await highlighted(source)).toEqual(CLAIM);
    expect(await tokens(source)).toContainEqual({ text: "after", scope: "variable.other.constant.ts" });
  });

  test.each(hosts.map((host) => host.scopeName))("is coloured in %s", async (scope) => {
    expect(await highlighted("// @rp return <= 2u", scope)).toEqual(CLAIM);
  });
});

test.each([
  ["// @RP x ≤ 1_000u", ["@RP storage.type.annotation", "≤ keyword.operator", "1_000 constant.numeric"]],
  ["// @ap this.x <= 1e-9", ["this variable.language.this", "x variable.other.property", "1e-9 constant.numeric"]],
  ["// @rp(2u)", ["@rp storage.type.annotation", "u constant.language.roundoff"]],
  ["// @rp up, p.u <= 2 ** -24", ["up variable.other", "u variable.other.property", "** keyword.operator"]],
  ["// @pre x, index in [0.1, 9)", ["index variable.other", "in keyword.operator.expression.in"]],
  ["// @pre Number.isInteger(n)", ["Number support.class", "isInteger entity.name.function"]],
  ["// @pre größe > 0 && b != 0", ["größe variable.other", "&& keyword.operator", "!= keyword.operator"]],
  ["// @assume rp reading <= 1e-4", ["@assume rp storage.type.annotation", "reading variable.other"]],
  ["/** @pre x > 0 @rp 2u */", ["@pre storage.type.annotation", "@rp storage.type.annotation"]],
  ["// @assume reading > 0", ["@assume storage.type.annotation", "reading variable.other"]],
  [
    "// @decimal price, p.fee, return 2",
    ["@decimal storage.type.annotation", "fee variable.other.property", "2 constant.numeric"],
  ],
  ["/** A price. @decimal 2 */", ["@decimal storage.type.annotation", "2 constant.numeric"]],
  ["// @decimal rate -- as typed", ["@decimal storage.type.annotation", "rate variable.other"]],
  ["// @assume decimal fee 2", ["@assume decimal storage.type.annotation", "fee variable.other"]],
  ["// @model binary32 toward-zero", ["binary32 support.constant.model", "toward-zero support.constant.model"]],
])("%s has its parts coloured", async (source, parts) => {
  expect(await highlighted(source)).toEqual(expect.arrayContaining(parts));
});

test("the reason of an olver-ignore stays a comment", async () => {
  expect(await highlighted("// olver-ignore nonzero -- checked above")).toEqual([
    "olver-ignore storage.type.annotation",
    "nonzero support.constant.code",
  ]);
});

test.each([
  'const text = "// @rp return <= 2u";',
  "const text = `\n// @rp return <= 2u\n`;",
  "// write to someone@rp.example",
  "// see the @rp above",
  "// write `@rp return <= 2u` above it",
  "// @rpc call > 0",
  "// @api public",
  "// @ap/package",
  "// @precondition x > 0",
  "// @pre the list is sorted",
  "/** @model User */",
  "// @decimal places are kept",
  "// see the @decimal tag",
  "// @decimals 2",
])("%j is left alone", async (source) => {
  expect(await highlighted(source)).toEqual([]);
});
