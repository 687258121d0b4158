// An assumption that a bound needs must reach it, by whatever way the value takes through the program.
import { expect, it } from "vitest";
import { analyse } from "../support/analyse";
import { FAMILIES, generateProgram } from "./generator/program";

const boundsOf = (source: string) =>
  analyse(source, { depth: "quick", all: true }).functions.flatMap(({ name, results }) =>
    results.flatMap((result) =>
      (["rp", "ap"] as const).map((measure) => ({ at: `${name} ${result.target} ${measure}`, ...result[measure] })),
    ),
  );

it.each(FAMILIES)("a bound of a generated %s that exists only with an `@assume` lists it", (family) => {
  let needing = 0;
  for (let seed = 0; seed < 30; seed++) {
    const source = generateProgram(seed, family);
    const [line] = /^\/\/ @pre [\w.]+ in \[.*$/m.exec(source) ?? [];
    if (!line) continue;
    // The comparison that always holds keeps the function annotated, and so its budget the same.
    const assumed = source.replace(line, `// @pre 0 < 1\n${line.replace("@pre", "@assume")}`);
    const without = boundsOf(source.replace(line, "// @pre 0 < 1"));
    for (const { at, text, assumes } of boundsOf(assumed)) {
      if (!text || !without.some((other) => other.at === at && !other.text)) continue;
      needing++;
      expect(assumes, `${at} of\n${assumed}`).toContain("assume");
    }
  }
  expect(needing).toBeGreaterThan(0);
});
