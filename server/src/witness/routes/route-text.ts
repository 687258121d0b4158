import type { Candidate } from "../inputs/candidate";
import type { InputSpace } from "../inputs/space";
import { accessText, CallWriter, IDENTIFIER } from "../present/call-text";
import type { Argument, Route } from "./route";

/** JavaScript that can be pasted. Nothing where it would need an object that its class's own code does not make. */
export function routeText(route: Route, space: InputSpace, candidate: Candidate): string | undefined {
  const writer = new CallWriter(space, candidate);
  const inputs = space.parameters.values();
  const passed = (argument: Argument): string[] => {
    if ("made" in argument) return [written(argument.made)];
    const input = inputs.next().value!;
    return argument.isRest ? writer.items(input) : [writer.text(input)];
  };
  const written = (step: Route): string => {
    if (step.kind === "value") return step.name && exported(step.name);
    const head = written(step.of);
    const before = head.startsWith("await ") ? `(${head})` : head;
    if (step.kind === "member") return before ? before + accessText(step.name) : exported(step.name);
    const call = `${before}(${step.args.flatMap(passed).join(", ")})`;
    if (step.kind === "new") return `new ${call}`;
    return step.fn?.deferred === "async" ? `await ${call}` : step.fn?.deferred ? `[...${call}]` : call;
  };
  const text = written(route);
  return writer.isFaithful && !writer.forgesInstance ? text : undefined;
}

/** CommonJS can export under any string. */
function exported(name: string): string {
  return name.split(".").every((part) => IDENTIFIER.test(part)) ? name : `exports${accessText(name)}`;
}
