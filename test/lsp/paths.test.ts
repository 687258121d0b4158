import { expect, test } from "vitest";
import { filePathOf, uriOfFile, virtualPathOf } from "../../server/src/lsp/paths";

test.each([
  ["file:///c%3A/My%20Project/a.ts", "C:/My Project/a.ts"],
  ["file:///C:/My%20Project/a.ts", "C:/My Project/a.ts"],
  ["file://machine/share/a.ts", "//machine/share/a.ts"],
  ["file:////machine/share/a.ts", "//machine/share/a.ts"],
  ["file://wsl%24/Ubuntu/home/a.ts", "//wsl$/Ubuntu/home/a.ts"],
  ["file:///home/ren%C3%A9e/%23a.ts", "/home/renée/#a.ts"],
])("%s is the file %s, and back", (uri, path) => {
  expect(filePathOf(uri)).toBe(path);
  expect(filePathOf(uriOfFile(path))).toBe(path);
});

test("documents with no file have paths of their own", () => {
  const uris = ["untitled:Untitled-1", "untitled:Untitled-2", "git:/a.ts?HEAD", "git:/a.ts?main", "untitled:/a.ts"];
  expect(uris.map(filePathOf)).toEqual(uris.map(() => undefined));
  expect(new Set(uris.map(virtualPathOf)).size).toBe(uris.length);
});
