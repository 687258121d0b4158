// The documents that the editor benchmark types in. Each has 2,000 lines, and 100 annotated functions with a loop.

export const FUNCTIONS = 100;
const PROJECT_FILES = 1000;

export interface Sample {
  readonly title: string;
  readonly text: string;
  readonly name: string;
  /** The other files of its project, by name. */
  readonly files?: ReadonlyMap<string, string>;
}

const each = (write: (index: number) => string): string =>
  Array.from({ length: FUNCTIONS }, (_, index) => write(index)).join("");

/** Twenty lines. Every tenth function has a claim that is false, and no two have the same constants. */
function sampleFunction(index: number, header: string, { x = "x", y = "y", weights = "weights" } = {}): string {
  return `// @pre ${x}, ${y} in [1, ${100 + index}]
// @pre ${weights} in [0.5, 2]
// @pre 1 <= ${weights}.length <= 64
// @rp return <= ${index % 10 === 9 ? 1 : 200}u
${header} {
  const gain = ${index + 1}.125;
  const squares = ${x} * ${x} + ${y} * ${y};
  const distance = Math.sqrt(squares);
  let total = 0;
  for (const weight of ${weights}) {
    total += weight * distance;
  }
  const mean = total / ${weights}.length;
  const damping = 1 + ${x} / (${x} + ${y});
  const scaled = (mean * gain) / damping;
  const offset = Math.log(2 + squares) * 0.3;
  const limited = Math.min(scaled, 1e6);
  return limited + offset;
}

`;
}

export const PLAIN: Sample = {
  title: "a function",
  name: "main.ts",
  text: each((index) =>
    sampleFunction(index, `export function kernel${index}(x: number, y: number, weights: number[]): number`),
  ),
};

const CLASS: Sample = {
  title: "a method of one class",
  name: "main.ts",
  text: `export class Kernels {
constructor(readonly weights: number[]) {}

${each((index) => sampleFunction(index, `kernel${index}(x: number, y: number): number`, { weights: "this.weights" }))}}
`,
};

/** Module `n` imports modules `2n + 1` and `2n + 2`, so the first leads to all the others. */
function projectFile(index: number): [string, string] {
  const below = [2 * index + 1, 2 * index + 2].filter((other) => other < PROJECT_FILES);
  const text = `${below.map((other) => `import { type Part${other}, weigh${other} } from "./part${other}";\n`).join("")}
export interface Part${index} {
  centre: { x: number; y: number };
  weights: number[];
${below.map((other) => `  part${other}?: Part${other};\n`).join("")}}

export function weigh${index}(part: Part${index}): number {
  return part.centre.x${below.map((other) => ` + (part.part${other} ? weigh${other}(part.part${other}) : 0)`).join("")};
}
`;
  return [`src/part${index}.ts`, text];
}

const FIELDS = { x: "part.centre.x", y: "part.centre.y", weights: "part.weights" };

const PROJECT: Sample = {
  title: `a function of a typed object, among ${PROJECT_FILES.toLocaleString("en")} files`,
  name: "main.ts",
  text: `import { type Part0, weigh0 } from "./src/part0";
export const weigh = (part: Part0): number => weigh0(part);

${each((index) => sampleFunction(index, `export function kernel${index}(part: Part0): number`, FIELDS))}`,
  files: new Map([
    ["tsconfig.json", JSON.stringify({ compilerOptions: { strict: true, moduleResolution: "bundler" } })],
    ...Array.from({ length: PROJECT_FILES }, (_, index) => projectFile(index)),
  ]),
};

const [LAST_PATH, LAST_TEXT] = projectFile(PROJECT_FILES - 1);

const CYCLE: Sample = {
  ...PROJECT,
  title: "the same, where imports lead back to the document",
  text: `${PROJECT.text}export interface Owner { id: number }\n`,
  files: new Map(PROJECT.files).set(LAST_PATH, `export type { Owner } from "../main";\n${LAST_TEXT}`),
};

const UNTYPED: Sample = {
  title: "a function in JavaScript",
  name: "main.js",
  text: each((index) => sampleFunction(index, `export function kernel${index}(x, y, weights)`)),
};

const COMMONJS: Sample = {
  title: "a function in CommonJS, with a JSDoc object type",
  name: "main.js",
  text: `const { inspect } = require("node:util");
/** @typedef {{ centre: { x: number, y: number }, weights: number[] }} Part */

${each((index) => sampleFunction(index, `/** @param {Part} part */ function kernel${index}(part)`, FIELDS))}
module.exports = { ${each((index) => `kernel${index}, `)}inspect };
`,
};

export const SAMPLES = [PLAIN, CLASS, PROJECT, CYCLE, UNTYPED, COMMONJS];

/** The edit numbered `edit`. It gives one function a constant that it has not had before, so no cache has seen it. */
export function editOf(text: string, edit: number): { before: string; after: string } {
  const before = new RegExp(`gain = ${((edit * 37) % FUNCTIONS) + 1}\\.\\d+;`).exec(text)[0];
  return { before, after: before.replace(/\.\d+/, `.${edit}1`) };
}
