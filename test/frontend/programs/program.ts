// Small programs whose function `f` takes nothing and returns a number. The engine says what that number is.
import { runInNewContext } from "node:vm";
import { ts } from "ts-morph";

export interface Program {
  name: string;
  source: string;
  path: string;
}

/** A source that declares no `f` is its body. TypeScript runs as a module, and JavaScript outside strict mode. */
export function programs(language: "ts" | "js", sources: Record<string, string>): Program[] {
  return Object.entries(sources).map(([name, text]) => {
    const whole = /\bfunction f\(\)/.test(text) ? text : `function f() { ${text} }`;
    return { name, path: `/main.${language}`, source: language === "ts" ? `${whole}\nexport {};` : whole };
  });
}

/** What three calls in a row return. */
export function resultsInEngine({ source, path }: Program): number[] {
  const options = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, experimentalDecorators: true };
  const script = path.endsWith(".ts") ? ts.transpile(source, options) : source;
  const module = { exports: {} };
  return [...runInNewContext(`${script};[f(), f(), f()]`, { module, exports: module.exports })];
}
