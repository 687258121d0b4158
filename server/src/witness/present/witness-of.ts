import { exactValue } from "../../numeric/exact";
import { driftedDecimal } from "../inputs/drift";
import type { Place } from "../inputs/place";
import { type Candidate, mayDrift, valueOf } from "../inputs/slot";
import type { InputSpace, NumberAt } from "../inputs/space";
import type { Confirmed } from "../search";
import type { Found, Witness } from "../witness";
import { CallWriter, textIn } from "./call-text";
import { valuesShown } from "./digits";
import { sentenceOf } from "./sentence";

export function present(space: InputSpace, found: Confirmed): Found {
  const { candidate, evidence } = found;
  const shown = valuesShown(evidence);
  const passed = dataOf(space, candidate, (_, { value }) => value);
  const witness: Witness = {
    args: passed.args,
    computed: String(evidence.computed),
    exact: shown.exactInFull ?? "undefined",
    error: String(evidence.error),
    call: new CallWriter(space, candidate).call(),
  };
  if (space.receiver) witness.this = passed.receiver;
  if (space.numbersIn(candidate).some(mayDrift)) {
    const meant = dataOf(
      space,
      candidate,
      (slot, choice) => driftedDecimal(slot, choice) ?? exactValue(choice.value).toString(),
    );
    witness.exactArgs = meant.args;
    if (space.receiver) witness.exactThis = meant.receiver;
  }
  return { witness, sentence: sentenceOf(space, found, shown) };
}

function dataOf(
  space: InputSpace,
  candidate: Candidate,
  numberAt: NumberAt<unknown>,
): { args: unknown[]; receiver: unknown } {
  const data = (place: Place): unknown => {
    const { description, slot } = place;
    if (place.isNullIn(candidate)) return null;
    switch (description.kind) {
      case "number":
        return numberAt(slot!, candidate.get(slot!)!);
      case "boolean":
        return valueOf(candidate, slot!) === 1;
      case "text":
        return textIn(place, candidate);
      case "array":
        return place.mapElements(candidate, data);
      case "object": {
        const fields = place.fieldsIn(candidate).map(([name, part]) => [name, data(part)]);
        return Object.fromEntries(fields.filter(([, field]) => field !== undefined));
      }
      case "unknown":
        return undefined;
    }
  };
  const args = space
    .passedIn(candidate)
    .flatMap((place) => (space.isRest(place) ? place.mapElements(candidate, data) : [data(place)]));
  return { args, receiver: space.receiver && data(space.receiver) };
}
