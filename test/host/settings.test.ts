import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import schema from "../../schemas/package.schema.json";
import { nodeHost } from "../../server/src/host/node-host";
import { Projects, SETTING_NAMES } from "../../server/src/host/settings";

const projectsOf = (files: Record<string, string>) => new Projects({ ...nodeHost, readFile: (path) => files[path] });
const manifest = (olver: unknown) => JSON.stringify({ olver });

test("a file has the settings of the nearest package.json that has any", () => {
  const projects = projectsOf({
    "/r/package.json": manifest({ strict: true, exclude: ["*.gen.ts", "/old"] }),
    "/r/a/package.json": '{ "devDependencies": { "olver": "1.0.0" } }',
    "/r/b/package.json": manifest({ mathUlps: 1 }),
  });
  expect(projects.of("/r/a/src/x.ts").settings.strict).toBe(true);
  expect(projects.of("/r/b/x.ts").settings).toEqual({ mathUlps: 1 });
  expect(projects.of("/x.ts").settings).toEqual({});
  expect(projects.of("C:/x.ts").settings).toEqual({});
  const paths = ["/r/a/x.gen.ts", "/r/old/x.ts", "/r/a/old/x.ts"];
  expect(paths.map((path) => projects.of(path).excludes(path))).toEqual([true, true, false]);
});

test("a broken package.json matters only if it holds settings", () => {
  expect(projectsOf({ "/package.json": '{ "name": ' }).of("/x.ts").problems).toEqual([]);
  expect(projectsOf({ "/package.json": '{ "olver": { ' }).of("/x.ts").problems[0]).toContain("not valid JSON");
});

test("the schema accepts just what the command does", () => {
  expect(Object.keys(schema.properties.olver.properties)).toEqual(SETTING_NAMES);
  const accepts = new Ajv().compile(schema);
  // A schema cannot say that a range is in order.
  const value = fc.constantFrom(0, 0.5, 3, true, null, "a", [], ["a"], [1], [1, 2], [1, 2, 3], [1, "a"], {});
  const settings = fc.dictionary(fc.constantFrom(...SETTING_NAMES, "other"), value, { maxKeys: 2 });
  const agree = (olver) => {
    const { problems } = projectsOf({ "/package.json": manifest(olver) }).of("/x.ts");
    expect(problems.length === 0).toBe(accepts({ olver }));
  };
  fc.assert(fc.property(fc.oneof(settings, value), agree), { seed: 1, numRuns: 500 });
});
