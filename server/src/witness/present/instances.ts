/** How to make an instance of a class that has the fields of a candidate. */
import type { Shape } from "../../ir/shape";
import type { Place } from "../inputs/place";
import type { Candidate } from "../inputs/slot";
import { valueAt } from "../inputs/space";
import { construct } from "../machine/calls";
import { findMember } from "../machine/classes";
import type { Machine } from "../machine/machine";
import { ABANDONED, Meter } from "../machine/meter";
import { start } from "../machine/run";
import { FROZEN, isArray, isObject, leavesOf, OMITTED, OtherText, TEXT, type Value } from "../machine/values";
import { doubles, modelOf } from "../numbers/doubles";
import type { Subject } from "../request";

const CONSTRUCTOR_STEPS = 20_000;

export interface Recipe {
  /** For the constructor: the field of the parameter's name, or else the text of a filler. */
  args: (Place | string)[];
  /** The fields that the constructor does not set as wanted. */
  assigned: [string, Place][];
}

const FILLERS: Partial<Record<Shape["kind"], [string, Value<number>]>> = {
  number: ["1", 1],
  undeclared: ["1", 1],
  boolean: ["false", false],
  text: ['""', TEXT],
};

/** Runs the constructor to see what it makes. Gives nothing if it cannot be run, or its result cannot be adjusted. */
export function recipeFor(subject: Subject, place: Place, candidate: Candidate): Recipe | undefined {
  let recipe: Recipe | undefined;
  const setup = {
    numbers: doubles(modelOf(subject.fn)),
    meter: new Meter(CONSTRUCTOR_STEPS),
    observer: {},
    supply: () => ({ receiver: undefined, args: [] }),
  };
  start<number>(subject, setup, (machine) => void (recipe = tried(machine, place, candidate)));
  return recipe;
}

function tried(machine: Machine<number>, place: Place, candidate: Candidate): Recipe {
  const build = (part: Place): Value<number> => valueAt(machine, part, candidate, (_, { value }) => value);
  const wanted = build(place);
  if (!isObject(wanted) || !wanted.instanceOf) throw ABANDONED;
  const of = wanted.instanceOf;
  const fields = new Map(place.fieldsIn(candidate).filter(([, { description }]) => description.kind !== "unknown"));
  const args = (of.ir.construct?.().parameters ?? []).map(
    ({ binding: { name }, shape }): [Place | string, Value<number>] => {
      const field = fields.get(name) ?? fields.get(`_${name}`) ?? fields.get(`#${name}`);
      if (field) return [field, build(field)];
      return shape.optional ? ["undefined", undefined] : (FILLERS[shape.kind] ?? ["undefined", OMITTED]);
    },
  );
  const made = construct(
    machine,
    of,
    args.map(([, value]) => value),
    of.ir.span,
  );
  if (!isObject(made) || wanted.lacks.some((name) => made.fields.has(name))) throw ABANDONED;
  const assigned = [...fields].filter(([name]) => !isSame(made.fields.get(name), wanted.fields.get(name)));
  if (assigned.some(([name]) => FROZEN.has(made) || findMember(machine, of, name))) throw ABANDONED;
  while (args.at(-1)?.[0] === "undefined") args.pop();
  return { args: args.map(([source]) => source), assigned };
}

function isSame(made: Value<number>, wanted: Value<number>): boolean {
  if (isArray(wanted) && !(isArray(made) && made.typed === wanted.typed)) return false;
  const [ours, theirs] = [leavesOf(made), leavesOf(wanted)];
  return (
    ours.size === theirs.size &&
    [...theirs].every(([path, leaf]) => {
      const twin = ours.get(path);
      return leaf instanceof OtherText ? twin instanceof OtherText && twin.words === leaf.words : twin === leaf;
    })
  );
}
