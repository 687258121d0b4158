import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import ts from "typescript";
import { bestRun } from "../../server/src/infer/attempts";
import { describeInputs } from "../../server/src/infer/describe-inputs";
import type { Subject } from "../../server/src/witness/base/request";
import { lower } from "../support/lower";

export const readFixture = (path: string) => readFileSync(join(import.meta.dirname, path), "utf8");

/** The function `f` of this source, for a run that is given its inputs. */
export function subjectOf(source: string): Subject {
  const { fn, prelude } = lower(source);
  return { fn: fn(), prelude, inputs: { parameters: [] } };
}

/** Each function of this source that has a claim, with the inputs that the analysis finds it to have. */
export function claimingSubjects(source: string): Subject[] {
  const { functions, prelude } = lower(source);
  return functions
    .filter(({ claims }) => claims.length > 0)
    .map((fn) => ({ fn, prelude, inputs: describeInputs(bestRun(fn, { prelude }).cx) }));
}

/** Evaluates code as if it were pasted at the end of this source. */
export function pasterInto(source: string): (code: string) => unknown {
  const context = createContext({});
  runInContext(ts.transpile(source.replace(/^export /gm, ""), { target: ts.ScriptTarget.ES2022 }), context);
  return (code) => runInContext(code, context);
}
