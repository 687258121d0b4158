// A workspace under edits, which must answer as a new one does after each.
import { expect } from "vitest";
import { type FileOptions, Workspace } from "../../server/src/service/workspace";
import { memoryHost } from "../support/memory-host";

export const OPTIONS = { depth: "quick", facts: true } as const;

/** Analyses each version of the file in turn, beside `others`. */
export function expectAsNew(path: string, versions: string[], others = {}, options: FileOptions = OPTIONS) {
  const workspace = new Workspace(memoryHost(others));
  return versions.map((text) => {
    workspace.setDocument(path, text);
    const fresh = new Workspace(memoryHost({ ...others, [path]: text })).analyse(path, options);
    expect(workspace.analyse(path, options)).toEqual(fresh);
    return fresh;
  });
}

/** Each place in /main.ts holds one of its variants. The place after the last is /lib.ts. */
export function open(places: string[][], libraries: string[]) {
  const files = { "/lib.ts": libraries[0], "/main.ts": "" };
  const workspace = new Workspace(memoryHost(files));
  const chosen = places.map(([first]) => first);
  const edit = (place: number, variant: number) => {
    if (place < places.length) chosen[place] = places[place][variant % places[place].length];
    else {
      files["/lib.ts"] = libraries[variant % libraries.length];
      workspace.fileChanged("/lib.ts");
    }
    workspace.setDocument("/main.ts", (files["/main.ts"] = chosen.join("\n")));
    expect(workspace.analyse("/main.ts", OPTIONS)).toEqual(
      new Workspace(memoryHost(files)).analyse("/main.ts", OPTIONS),
    );
  };
  edit(0, 0);
  return { workspace, edit, text: files["/main.ts"] };
}
