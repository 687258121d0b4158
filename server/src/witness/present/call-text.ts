import type { ClassIR } from "../../ir/program";
import { type Candidate, valueOf } from "../inputs/slot";
import type { InputSpace, Place } from "../inputs/space";
import { construct } from "../machine/calls";
import { Meter } from "../machine/meter";
import { start } from "../machine/run";
import { ClassValue, isObject } from "../machine/values";
import { outermostScope } from "../machine/variables";
import { doubles, modelOf } from "../numbers/doubles";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const CONSTRUCTOR_STEPS = 2000;
/** From this length on, an array of one number is written with `fill`. */
const MIN_FILLED = 8;

/** The call as JavaScript that can be pasted. Arrays longer than `maxElements` are cut short with an ellipsis. */
export function callText(space: InputSpace, candidate: Candidate, maxElements = Infinity): string {
  const { fn } = space.subject;
  if (!fn.parent) return "";
  const write = (place: Place): string => placeText(space, candidate, place, maxElements);
  const args = space.parameters.flatMap((place, index) =>
    fn.parameters[index].rest ? place.partsIn(candidate).map(([, part]) => write(part)) : [write(place)],
  );
  while (args.at(-1) === "undefined") args.pop();
  const [owner, method] = /^(.*)\.([^.]*)$/.exec(fn.name)?.slice(1) ?? [];
  if (method === "constructor") return `new ${owner}(${args.join(", ")})`;
  const { receiver } = space;
  if (receiver?.description.kind === "object" && receiver.description.class && method) {
    const isGetter = receiver.description.class.member(method)?.getter?.() === fn;
    return `${write(receiver)}.${method}${isGetter ? "" : `(${args.join(", ")})`}`;
  }
  if (!receiver || receiver.description.kind === "unknown") return `${fn.name}(${args.join(", ")})`;
  return `${fn.name}.call(${[write(receiver), ...args].join(", ")})`;
}

function placeText(space: InputSpace, candidate: Candidate, place: Place, maxElements: number): string {
  const { description, slot } = place;
  const parts = new Map(
    place.partsIn(candidate).map(([key, part]) => [key, placeText(space, candidate, part, maxElements)]),
  );
  switch (description.kind) {
    case "number":
      return slot ? numberText(valueOf(candidate, slot)) : "0";
    case "boolean":
      return String(slot !== undefined && valueOf(candidate, slot) === 1);
    case "array":
      return arrayText([...parts.values()], description.typed, maxElements);
    case "object": {
      const fields = [...parts]
        .filter(([, text]) => text !== "undefined")
        .map(([name, text]) => `${IDENTIFIER.test(String(name)) ? name : JSON.stringify(name)}: ${text}`);
      const literal = fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
      if (!description.class) return literal;
      return (
        constructorText(space, candidate, place, description.class) ??
        `Object.setPrototypeOf(${literal}, ${description.class.name}.prototype)`
      );
    }
    case "text":
      return '""';
    case "unknown":
      return "undefined";
  }
}

/** `1e15` for 1000000000000000. */
function numberText(value: number): string {
  const [plain, scientific] = [String(value), value.toExponential()].map((text) => text.replace("e+", "e"));
  return scientific.length + 3 < plain.length ? scientific : plain;
}

function arrayText(elements: string[], typed: string | undefined, maxElements: number): string {
  const [first] = elements;
  if (elements.length >= MIN_FILLED && !Number.isNaN(Number(first)) && elements.every((text) => text === first)) {
    return `${typed ? `new ${typed}` : "Array"}(${elements.length}).fill(${first})`;
  }
  const shown = elements.length > maxElements ? [...elements.slice(0, 3), `… ${elements.length - 3} more`] : elements;
  return typed ? `new ${typed}([${shown.join(", ")}])` : `[${shown.join(", ")}]`;
}

/** `new Vector(3, 4)`, if passing each field to the parameter of its name is seen to make this very object. */
function constructorText(space: InputSpace, candidate: Candidate, place: Place, of: ClassIR): string | undefined {
  const fields = new Map<string, number>();
  for (const [name, { description, slot }] of place.partsIn(candidate)) {
    if (slot?.kind === "number") fields.set(String(name), valueOf(candidate, slot));
    else if (description.kind !== "unknown") return undefined;
  }
  const args = (of.construct?.().parameters ?? []).map(
    ({ binding: { name } }) => fields.get(name) ?? fields.get(`_${name}`) ?? fields.get(`#${name}`) ?? 0,
  );
  const { subject } = space;
  const setup = {
    numbers: doubles(modelOf(subject.fn)),
    meter: new Meter(CONSTRUCTOR_STEPS),
    observer: {},
    supply: () => ({ receiver: undefined, args }),
  };
  const { result } = start<number>(subject, setup, (machine) =>
    construct(machine, new ClassValue(of, outermostScope()), args, of.span),
  );
  const isSame = isObject(result) && [...fields].every(([name, value]) => result.fields.get(name) === value);
  return isSame ? `new ${of.name}(${args.map(numberText).join(", ")})` : undefined;
}
