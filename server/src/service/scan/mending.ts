// A rewrite for a finding.
import type { SourceModule } from "../../frontend/modules/source-module";
import { type Subject, subjectAt } from "../../frontend/subject";
import { topLevelValues } from "../../frontend/top-level";
import type { EntryFault } from "../../witness/scanner";
import { type Mending, mendingRewrite } from "../rewrites/mend";
import type { ScanOptions } from "./finding";

export function mendingOf(module: SourceModule, fault: EntryFault, options: ScanOptions): Mending | undefined {
  const { span, called, culprit, inputs } = fault;
  const { nameSpan } = called.at(-1)!;
  if (!culprit || nameSpan.file !== module.path) return undefined;
  const bindings = topLevelValues(module).map(({ binding }) => binding);
  const mends = ({ module: copy }: Subject): boolean => {
    const values = topLevelValues(copy);
    return (
      values.length === bindings.length &&
      fault.isMendedIn({
        topLevel: copy.functionOf(copy.file),
        counterpartOf: ({ span: { start }, name }) =>
          values[bindings.findIndex((each) => each.name === name && each.span.start === start)].binding,
      })
    );
  };
  const call = { values: inputs, mayClamp: culprit.kind === "strayed", mends };
  try {
    return mendingRewrite(subjectAt(module, nameSpan.start), span, options, call);
  } catch {
    // The finding is confirmed, and stands without a rewrite.
    return undefined;
  }
}
