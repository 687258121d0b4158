// A function under test: how to call it, what it takes, and what its annotations ask of that.
import ts from "typescript";
import { STATEMENT_CLAIM } from "../oracle/instrument";
import type { Anything } from "../oracle/machine";
import { Program, type Sources } from "../oracle/program";
import { type Contract, readContract } from "./contract";
import { declaredShape, instanceShape, type Shape } from "./shape";

export interface Subject {
  /** As Olver reports it: `dot`, `Vector.length`. */
  name: string;
  program: Program;
  path: string;
  /** `this` comes first, for a method. A rest parameter's name starts with `...`. */
  parameters: { name: string; shape: Shape }[];
  /** The parameters as they are written. */
  signature?: string;
  contract: Contract;
  find(module: Anything): (...operands: unknown[]) => unknown;
  findClass(module: Anything, name: string): Anything;
  /** For each condition, a function of the arguments that gives a function of its free indices that gives both sides. */
  findConditions(module: Anything): Anything[];
  /** The exports that change the module's state. */
  changers: string[];
  /** Whether one instance of the module serves all runs, as it must where loading is slow. */
  shared?: boolean;
  /** Where the annotations above it start and end. */
  header?: { start: number; end: number };
}

/** Whether the oracle sees the values of the claim on a statement that starts here. It sees those on declarations. */
export function isProbed({ program, path }: Subject, start: number): boolean {
  return [...program.sources(path)!.matchAll(STATEMENT_CLAIM)].some(({ index }) => index + "// ".length === start);
}

interface Found {
  name: string;
  code: string;
  node: ts.SignatureDeclaration;
  /** The node that the annotations stand above. */
  commented: ts.Node;
  receiver?: Shape;
}

function functionsIn(statement: ts.Statement): Found[] {
  if (ts.isFunctionDeclaration(statement) && statement.body && statement.name) {
    return [{ name: statement.name.text, code: statement.name.text, node: statement, commented: statement }];
  }
  if (ts.isVariableStatement(statement)) {
    const [{ name, initializer }] = statement.declarationList.declarations;
    if (!initializer || !(ts.isArrowFunction(initializer) || ts.isFunctionExpression(initializer))) return [];
    return [{ name: name.getText(), code: name.getText(), node: initializer, commented: statement }];
  }
  if (!ts.isClassDeclaration(statement)) return [];
  return statement.members
    .filter(ts.isMethodDeclaration)
    .filter(({ name }) => ts.isIdentifier(name))
    .map((node) => {
      const name = `${statement.name!.text}.${node.name.getText()}`;
      if (node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword)) {
        return { name, code: `${name}.bind(${statement.name!.text})`, node, commented: node };
      }
      return {
        name,
        code: name.replace(".", ".prototype."),
        node,
        commented: node,
        receiver: instanceShape(statement),
      };
    });
}

/** Every function and method at the top level of a file. `imports` gives the files that it imports. */
export function findSubjects(text: string, path = "/program.ts", imports?: Sources): Subject[] {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const found = file.statements.flatMap(functionsIn);
  const contracts = found.map(({ commented }) => readContract(text.slice(commented.pos, commented.getStart())));
  const classes = file.statements.filter(ts.isClassDeclaration).map(({ name }) => name!.text);

  const entries = found.map(({ code, node }, index) => {
    const conditions = contracts[index].conditions.map(({ left, right }) => {
      const declared = node.parameters.map(({ name }) => name.getText());
      const indices = ["i", "j"].map((name) => (declared.includes(name) ? `_${name}` : name));
      const parameters = node.parameters.map((parameter) => parameter.getText());
      return `function (${parameters}) { return (${indices}) => [${left}, ${right}]; }`;
    });
    return `{ run: ${code}, conditions: [${conditions}] }`;
  });
  const source = `${text}\nexport const $entries = [${entries}];\nexport const $classes = { ${classes} };`;
  const program = new Program((asked) => (asked === path ? source : imports?.(asked)));

  return found.map(({ name, node, commented, receiver }, index) => ({
    name,
    program,
    path,
    parameters: [
      ...(receiver ? [{ name: "this", shape: receiver }] : []),
      ...node.parameters.map((parameter, position) => ({
        name:
          (parameter.dotDotDotToken ? "..." : "") +
          (ts.isIdentifier(parameter.name) ? parameter.name.text : `$${position}`),
        shape: declaredShape(parameter),
      })),
    ],
    signature: node.parameters.map((parameter) => parameter.getText()).join(),
    contract: contracts[index],
    changers: [...text.matchAll(/^export \w+ (\w+Later)\b/gm)].map(([, changer]) => changer),
    find: (module) => module.$entries[index].run,
    findClass: (module, className) => module.$classes[className],
    findConditions: (module) => module.$entries[index].conditions,
    header: { start: commented.pos, end: commented.getStart() },
  }));
}
