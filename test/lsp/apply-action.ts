import { Project, ts } from "ts-morph";
import { expect } from "vitest";
import type { Document } from "./editor";

const project = new Project({
  useInMemoryFileSystem: true,
  compilerOptions: { strict: true, target: ts.ScriptTarget.ES2022, lib: ["lib.es2022.d.ts"] },
});

export function compilerErrors(text: string): string[] {
  const file = project.createSourceFile("fixed.ts", text, { overwrite: true });
  return file.getPreEmitDiagnostics().map((diagnostic) => String(diagnostic.getMessageText()));
}

export async function titles(document: Document, place: string): Promise<string[]> {
  return (await document.actions(place)).map(({ title }) => title);
}

/** Applies the action with this title, which must be on offer and leave code that compiles. */
export async function applyAction(document: Document, place: string, title: RegExp) {
  const actions = await document.actions(place);
  expect(actions.map((action) => action.title)).toContainEqual(expect.stringMatching(title));
  const action = actions.find((offered) => title.test(offered.title));
  document.apply(action.edit);
  expect(compilerErrors(document.text)).toEqual([]);
  return action;
}
