import type { Finding } from "../../server/src/service/scan/finding";

/** A made-up finding, for tests of what is done with one. */
export function findingWith(fields: Partial<Finding> = {}): Finding {
  return {
    kind: "misrounded",
    minor: false,
    span: { file: "/a.ts", start: 0, end: 1 },
    function: "f",
    message: "It goes wrong.",
    witness: { args: [0.29], call: "f(0.29)", computed: "28", exact: "29", error: "1" },
    cost: 1,
    failure: { nameSpan: { file: "/a.ts", start: 0, end: 1 }, inputs: [{ path: "x", value: 0.29 }], target: "return" },
    ...fields,
  };
}
