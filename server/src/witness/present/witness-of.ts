import { exactValue } from "../../numeric/exact";
import type { Found, Witness } from "../base/witness";
import { isExact } from "../inputs/axis";
import { asPassed, type NumberAt } from "../inputs/input";
import { exactDecimal } from "../inputs/perturbation";
import type { InputSpace } from "../inputs/space";
import { CallWriter } from "./call-text";
import { valuesShown } from "./digits";
import { type Confirmed, decimalsIn, sentenceOf } from "./sentence";

const asMeant: NumberAt<string> = (axis, choice) => exactDecimal(axis, choice) ?? exactValue(choice.value).toString();

export function present(space: InputSpace, found: Confirmed): Found {
  const { candidate, evidence } = found;
  const shown = valuesShown(evidence);
  const argsWith = (numberAt: NumberAt<unknown>): unknown[] =>
    space.passedIn(candidate).flatMap((input) => {
      const data = input.dataIn(candidate, numberAt);
      return space.isRest(input) ? (data ?? []) : [data];
    });
  const witness: Witness = {
    args: argsWith(asPassed),
    computed: String(evidence.computed),
    exact: shown.exactInFull ?? "undefined",
    error: String(evidence.error),
    call: new CallWriter(space, candidate).call(),
  };
  if (space.receiver) witness.this = space.receiver.dataIn(candidate);
  if (!space.numbersIn(candidate).every(isExact)) {
    witness.exactArgs = argsWith(asMeant);
    if (space.receiver) witness.exactThis = space.receiver.dataIn(candidate, asMeant);
  }
  const decimals = found.needsStorage ? decimalsIn(space, candidate) : undefined;
  const emptyArrays = [...candidate]
    .filter(([{ kind }, { value }]) => kind === "length" && value === 0)
    .map(([{ group }]) => group.replace(/\.length$/, ""));
  return { witness, sentence: sentenceOf(space, found, shown), fault: evidence.fault, decimals, emptyArrays };
}
