// What a file loads, read from its text, so that the imports of a whole project can be followed without parsing it.

export interface WrittenImport {
  specifier: string;
  /** `import "x"`, or `require("x")` as a statement. */
  forEffect: boolean;
  loader: "import" | "require";
}

/** These load nothing. A comment counts only at the start of a line: further on, it may be part of a string. */
const INERT = [
  String.raw`^[ \t]*(?:\/\/.*|\/\*(?:(?!\/\*)[^])*?\*\/)`,
  String.raw`\b(?:import|export)\s+type\s*(?:\{[^{}]*\}|\*(?:\s*as\s+[\w$]+)?|\s[\w$]+)\s*from\b`,
  String.raw`\btypeof\s+import\b|\bimport\([^()\n]*\)\.[A-Z]`,
];
const FOR_EFFECT = String.raw`\bimport|^[ \t]*require\s*\(`;
const FOR_VALUE = String.raw`\bfrom|\b(?:import|require)\s*\(`;
const SPECIFIER = String.raw`\s*(?:\/\*[^*]*\*\/\s*)*(["'\x60])(.+?)\2`;
const IMPORT = new RegExp([...INERT, `(?:(${FOR_EFFECT})|${FOR_VALUE})${SPECIFIER}`].join("|"), "gm");

/** Imports, re-exports, `require` and `import()`. Text that only looks like one, as in a string, may be among them. */
export function importsIn(text: string): WrittenImport[] {
  return matchesIn(text, IMPORT).flatMap(([whole, effect, , specifier]) => {
    const loader = whole.trimStart().startsWith("require") ? "require" : "import";
    return specifier === undefined ? [] : [{ specifier, forEffect: effect !== undefined, loader }];
  });
}

const ANY_IMPORT = new RegExp(`(${FOR_VALUE})${SPECIFIER}`, "g");

/** All that a file may take a type from. */
export function specifiersIn(text: string): string[] {
  return matchesIn(text, ANY_IMPORT).map(([, , , specifier]) => specifier);
}

/** The search ends at the last keyword, as most of a file comes after its imports. */
function matchesIn(text: string, pattern: RegExp): RegExpExecArray[] {
  let last = -1;
  for (const keyword of ["import", "require", "from"])
    for (let at = last; (at = text.indexOf(keyword, at + 1)) >= 0;) last = at;
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match; pattern.lastIndex <= last && (match = pattern.exec(text));) matches.push(match);
  return matches;
}
