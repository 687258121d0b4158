// The numbers that a closure's makers were given. They are inputs of the closure too, under the makers' own annotations.
import { operandsOf, pathsIn } from "../../ir/annotation-parts";
import type { Contract } from "../../ir/contract";
import type { Expression } from "../../ir/expression";
import type { Parameter } from "../../ir/program";
import { unsupported } from "../context/context";
import { Input } from "../domain/input";
import type { Evaluator } from "../transfer/evaluator";

/** Makes them inputs, and gives the annotations that speak of nothing else. */
export function contractsOfMakers(cx: Evaluator): Pick<Contract, "preconditions" | "inputErrors"> {
  const { fn, heap } = cx;
  const all: Pick<Contract, "preconditions" | "inputErrors"> = { preconditions: [], inputErrors: [] };
  const isUnchanged = ({ binding, shape }: Parameter): boolean =>
    !binding.reassigned && !binding.definition && !binding.loaded && !shape.optional && !shape.or?.length;
  for (let maker = fn.parent?.(); maker?.parent; maker = maker.parent()) {
    const { parameters, contract } = maker;
    // A callback is called by code in sight, which says nothing of the errors in what it passes.
    if (maker.name === "<anonymous>" || JSON.stringify(contract.model) !== JSON.stringify(fn.contract.model)) continue;
    // An object may have changed by the time that the closure runs.
    const numbers = new Map(
      parameters
        .filter((each) => isUnchanged(each) && (each.shape.kind === "number" || each.shape.kind === "undeclared"))
        .map(({ binding, shape }) => [binding, shape]),
    );
    const isOwn = (path: Expression): boolean => path.kind === "variable" && numbers.has(path.binding);
    const isNumber = (path: Expression): boolean =>
      path.kind === "variable" && (isOwn(path) || (!path.binding.reassigned && !path.binding.owner?.().parent));
    const errors = contract.inputErrors.filter(({ target, bound }) => isOwn(target) && pathsIn(bound).length === 0);
    if (
      errors.length < contract.inputErrors.length ||
      contract.assumedErrors.length + contract.unknownErrors.length > 0
    )
      continue;
    for (const [binding, shape] of numbers) {
      const input = new Input(shape, binding.name);
      input.object.escaped = unsupported(
        cx,
        binding.span,
        `the contents of \`${binding.name}\`, a variable of an enclosing function`,
      ).causes;
      heap.inputs.captured.set(binding, input);
    }
    all.inputErrors.push(...errors);
    all.preconditions.push(
      ...contract.preconditions.filter(
        (each) => each.indices.length === 0 && operandsOf(each).flatMap(pathsIn).every(isNumber),
      ),
    );
  }
  return all;
}
