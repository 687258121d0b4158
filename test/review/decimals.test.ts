import { expect, test } from "vitest";
import { Project } from "../support/project";
import { fn } from "./functions";

const RANGE = "@pre x in [0, 1000]";
const ROUNDED = "Math.round(x * 300) / 100";
const isOfBounds = ({ kind }) => kind.startsWith("bound-");

test("reports each change to a @decimal", () => {
  const priced = (...annotations: string[]) => [ROUNDED, RANGE, "@decimal x 2", ...annotations];
  const versions: Record<string, string[][]> = {
    respelt: [priced("@decimal return 2"), [ROUNDED, RANGE, "@decimal x, return: 2"]],
    lost: [priced("@decimal return 2"), ["x * 3", RANGE, "@decimal x 2", "@decimal return 2"]],
    removed: [[ROUNDED, RANGE, "@decimal x, return 2"], priced()],
    loosened: [priced("@decimal return 2"), priced("@decimal return 4")],
    opened: [priced("@decimal return 2"), priced("@decimal return")],
    tightened: [priced("@decimal return 4"), priced("@decimal return 2")],
    given: [[ROUNDED, RANGE], priced()],
    narrowed: [[ROUNDED, RANGE, "@decimal x 4"], priced()],
  };
  const side = (index: number) => ({
    "a.ts": Object.entries(versions)
      .map(([name, pair]) => fn(name, pair[index][0], ...pair[index].slice(1)))
      .join("\n"),
  });
  const project = new Project(side(0)).commit().write(side(1));
  const { status, changes } = project.json("review", "HEAD");
  const rows = changes.filter((change) => !isOfBounds(change));
  expect(status).toBe(1);
  expect(rows.map((row) => [row.function, row.kind, row.before, row.after])).toEqual([
    ["lost", "claim-broken", "proved", "refuted"],
    ["removed", "claim-removed", "decimal return 2", null],
    ["loosened", "claim-loosened", "decimal return 2", "decimal return 4"],
    ["opened", "claim-loosened", "decimal return 2", "decimal return"],
    ["tightened", "claim-tightened", "decimal return 4", "decimal return 2"],
    ["given", "precondition-changed", null, "decimal x 2"],
    ["narrowed", "precondition-changed", "decimal x 4", "decimal x 2"],
  ]);
  expect(project.olver(["review", "HEAD"]).stdout).toMatch(/`decimal return 4` \| more places \| proved/);
});

const TYPES = `// @decimal 2
// @pre value in [0, 1000]
export type Price = number;
export interface Line {
  price: Price;
  // @pre Number.isInteger(count)
  // @pre count in [1, 100]
  count: number;
}
`;
const CART = `import type { Line } from "./types";
// @ap return <= 0
export const cents = (line: Line) => Math.round(line.price * 100) * line.count;
`;

test("a contract on a type in another file changes the preconditions of the functions that take it", () => {
  const project = new Project({ "types.ts": TYPES, "cart.ts": CART }).commit();
  project.write({ "types.ts": TYPES.replace("@decimal 2", "@decimal 3").replace("[1, 100]", "[1, 50]") });
  const { status, changes } = project.json("review", "HEAD");
  expect(status).toBe(1);
  expect(changes.filter((change) => !isOfBounds(change))).toMatchObject([
    { path: "cart.ts", kind: "claim-broken", changedDependencies: ["types.ts"] },
    {
      kind: "precondition-changed",
      before: "line.count <= 100; decimal line.price 2",
      after: "line.count <= 50; decimal line.price 3",
      typesIn: ["types.ts"],
    },
  ]);
  expect(project.olver(["review", "HEAD"]).stdout).toContain("changed on a type in `types.ts`");
});

test("a type that moves to another file is no change", () => {
  const project = new Project({ "types.ts": TYPES, "cart.ts": CART }).commit();
  project.write({ "types.ts": 'export * from "./money";\n', "money.ts": TYPES });
  expect(project.json("review", "HEAD").changes).toEqual([]);
});
