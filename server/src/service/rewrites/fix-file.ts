// What `olver check --fix` changes in one file: the rewrites that prove failed claims, and cost no other proof.
import type { SourceModule } from "../../frontend/modules/source-module";
import { subjectsOf } from "../../frontend/subject";
import { edited, type TextEdit } from "../../text/edits";
import { Lines } from "../../text/lines";
import { memo } from "../../text/memo";
import type { AnalysisOptions } from "../analysis";
import { proofsOf, provingSteps, type Step } from "./prove";

export interface CheckedFile {
  path: string;
  options: AnalysisOptions;
}

export interface FixRequest extends CheckedFile {
  /** The name under which other files may import it. */
  realPath: string;
  /** The other files of the run whose claims rest on this one. */
  dependents: CheckedFile[];
}

interface Change {
  function: string;
  line: number;
  /** The code that goes and the code that comes, to show. */
  removed: string[];
  added: string[];
  /** In the text as the changes before this one left it. */
  edits: readonly TextEdit[];
}

export interface FileFix {
  /** The text that the first change is made to. */
  text: string;
  changes: Change[];
}

interface Files {
  ask<Answer>(path: string, question: (module: SourceModule) => Answer | undefined): Answer | undefined;
  setDocument(path: string, text: string | undefined): void;
}

export function fixFile(request: FixRequest, files: Files): FileFix {
  const fixer = new Fixer(request, files);
  try {
    // Harm to another function is rare, and dear to look for, so at first only the end result is examined.
    const all = fixer.fix(() => true);
    const isGood = all.changes.length === 0 || fixer.keepsProofs(fixer.original, all.text);
    const { changes } = isGood ? all : fixer.fix((before, after) => fixer.keepsProofs(before, after));
    return { text: fixer.original, changes };
  } finally {
    fixer.show(undefined);
  }
}

class Fixer {
  readonly original: string;
  private readonly proofs = new Map<string, boolean[]>();

  constructor(
    private readonly request: FixRequest,
    private readonly files: Files,
  ) {
    this.original = files.ask(request.path, (module) => module.file.text) ?? "";
  }

  show(text: string | undefined): void {
    for (const path of [this.request.path, this.request.realPath]) this.files.setDocument(path, text);
  }

  /** Gives the text with the changes made. A rewrite adds and removes no function, so each keeps its position. */
  fix(isHarmless: (before: string, after: string) => boolean): { text: string; changes: Change[] } {
    const { path, options } = this.request;
    let text = this.original;
    const changes: Change[] = [];
    this.show(text);
    const count = this.files.ask(path, (module) => subjectsOf(module).length) ?? 0;
    for (let position = 0; position < count;) {
      this.show(text);
      const steps = this.files.ask(path, (module) => provingSteps(subjectsOf(module)[position], options)) ?? [];
      const after = steps.reduce((all, { edits }) => edited(all, edits), text);
      // The function may have other failed claims, so the position stays while there is progress.
      if (steps.length === 0 || !isHarmless(text, after)) position++;
      else
        for (const step of steps) {
          changes.push(changeOf(step, text));
          text = edited(text, step.edits);
        }
    }
    return { text, changes };
  }

  keepsProofs(before: string, after: string): boolean {
    const now = this.proofsWith(after);
    const earlier = this.proofsWith(before);
    return now.length === earlier.length && earlier.every((wasProved, at) => !wasProved || now[at]);
  }

  private proofsWith(text: string): boolean[] {
    return memo(this.proofs, text, () => {
      this.show(text);
      return [this.request, ...this.request.dependents].flatMap(
        ({ path, options }) =>
          this.files.ask(path, (module) => subjectsOf(module).flatMap((subject) => proofsOf(subject, options))) ?? [],
      );
    });
  }
}

function changeOf({ function: name, edits }: Step, text: string): Change {
  const shown = (codes: string[]): string[] => codes.filter((code) => code.trim() !== "").map((code) => code.trim());
  return {
    function: name,
    line: new Lines(text).positionAt(edits[0].start).line,
    removed: shown(edits.map(({ start, end }) => text.slice(start, end))),
    added: shown(edits.map((edit) => edit.text)),
    edits,
  };
}
