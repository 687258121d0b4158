/** How to make an instance of a class that has the fields of a candidate. */
import type { Shape } from "../../ir/shape";
import { Meter, unlessStopped } from "../base/meter";
import type { Subject } from "../base/request";
import { RUN } from "../base/tuning";
import type { Candidate } from "../inputs/candidate";
import { asPassed, type Input } from "../inputs/input";
import { valueAt } from "../inputs/space";
import { construct } from "../interpreter/calls";
import { startOf } from "../interpreter/run";
import { findMember } from "../language/objects";
import { doubles, modelOf } from "../numbers/doubles";
import type { Context } from "../runtime/context";
import { OMITTED, OtherText, TEXT } from "../runtime/opaque";
import { isArray, isObject, leavesOf, type Value } from "../runtime/values";

interface Recipe {
  /** For the constructor: the field of the parameter's name, or else the text of a filler. */
  args: (Input | string)[];
  /** The fields that the constructor does not set as wanted. */
  assigned: [string, Input][];
}

const FILLERS: Partial<Record<Shape["kind"], [string, Value<number>]>> = {
  number: ["1", 1],
  undeclared: ["1", 1],
  boolean: ["false", false],
  text: ['""', TEXT],
};

/** Runs the constructor to see what it makes. Gives nothing if it cannot be run, or its result cannot be adjusted. */
export function recipeFor(subject: Subject, input: Input, candidate: Candidate): Recipe | undefined {
  const context = startOf(subject, doubles(modelOf(subject.fn)), new Meter(RUN.constructorSteps));
  return unlessStopped(() => tried(context, input, candidate));
}

function tried(context: Context<number>, input: Input, candidate: Candidate): Recipe | undefined {
  const build = (part: Input): Value<number> => valueAt(context, part, candidate, asPassed);
  const wanted = build(input);
  if (!isObject(wanted) || !wanted.instanceOf) return undefined;
  const of = wanted.instanceOf;
  const fields = new Map(input.fieldsIn(candidate).filter(([, { description }]) => description.kind !== "unknown"));
  const args = (of.ir.construct?.().parameters ?? []).map(
    ({ binding: { name }, shape }): [Input | string, Value<number>] => {
      const field = fields.get(name) ?? fields.get(`_${name}`) ?? fields.get(`#${name}`);
      if (field) return [field, build(field)];
      return shape.optional ? ["undefined", undefined] : (FILLERS[shape.kind] ?? ["undefined", OMITTED]);
    },
  );
  const values = args.map(([, value]) => value);
  const made = construct(context, of, values, of.ir.span);
  if (!isObject(made) || wanted.lacks.some((name) => made.fields.has(name))) return undefined;
  const assigned = [...fields].filter(([name]) => !isSame(made.fields.get(name), wanted.fields.get(name)));
  if (assigned.some(([name]) => made.isFrozen || findMember(context, of, name))) return undefined;
  while (args.at(-1)?.[0] === "undefined") args.pop();
  return { args: args.map(([source]) => source), assigned };
}

function isSame(made: Value<number>, wanted: Value<number>): boolean {
  if (isArray(wanted) && !(isArray(made) && made.typed === wanted.typed)) return false;
  const [ours, theirs] = [leavesOf(made), leavesOf(wanted)];
  const isSameLeaf = (a: Value<number>, b: Value<number>): boolean =>
    a instanceof OtherText && b instanceof OtherText ? a.words === b.words : a === b;
  return ours.size === theirs.size && [...theirs].every(([path, leaf]) => isSameLeaf(ours.get(path), leaf));
}
