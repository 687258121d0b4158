import { afterAll, beforeAll, expect } from "vitest";
import { Editor } from "./editor";

/** One server for a file of tests, which must end cleanly and have logged no failure. */
export function sharedEditor(options?: Parameters<typeof Editor.start>[0]): () => Editor {
  let editor: Editor;
  beforeAll(async () => {
    editor = await Editor.start(options);
  });
  afterAll(async () => {
    expect(await editor.stop()).toBe(0);
    expect(editor.paramsOf("window/logMessage")).toEqual([]);
  });
  return () => editor;
}

export const lines = (...parts: string[]): string => `${parts.join("\n")}\n`;
