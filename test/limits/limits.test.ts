import { expect, it } from "vitest";
import { checkUnderOneGigabyte, HOSTILE } from "./hostile";

it.each(HOSTILE)("$name ends in a report", ({ content, outcomes }) => {
  const checked = checkUnderOneGigabyte(content());
  expect(checked.stderr).toBe("");
  expect(checked.status).toBeOneOf([0, 1]);
  expect(
    checked.outcomes.filter((outcome) => outcomes.includes(outcome)),
    `${checked.outcomes}`,
  ).not.toEqual([]);
});
