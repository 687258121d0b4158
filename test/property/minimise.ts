import { examine, type Fault, type Plan } from "./examine";
import { shrink } from "./shrink";

/** The same kind of fault, in as small a program as can be found. */
export function minimise(fault: Fault, plan: Plan, attempts?: number): Fault {
  const depths: Plan["depths"] = fault.kind.startsWith("quick") ? ["quick"] : plan.depths;
  let smallest = fault;
  const text = shrink(
    fault.text,
    (candidate) => {
      try {
        const leads = smallest.sample && [smallest.sample];
        const { faults } = examine(candidate, { ...plan, depths, leads, provoke: false, samples: 30 });
        const same = faults.find(({ kind }) => kind === fault.kind);
        smallest = same ?? smallest;
        return same !== undefined;
      } catch {
        return false; // The edit left something that is not a program.
      }
    },
    attempts,
  );
  return { ...smallest, text };
}

export function describeFault({ kind, message, text }: Fault): string {
  return `${kind}: ${message}\n${text}`;
}
