import { isAnnotated } from "../ir/annotation-parts";
import type { Goal, Hint, Subject } from "./base/request";
import { type Budget, BUDGETS, SEARCH } from "./base/tuning";
import type { Found } from "./base/witness";
import { culpritIn, type Symptom } from "./goals/culprit";
import { ordinarySpace } from "./goals/ordinary";
import { fit } from "./inputs/axis";
import { type Candidate, choicesByPath } from "./inputs/candidate";
import { InputSpace } from "./inputs/space";
import { modelOf } from "./numbers/doubles";
import type { Confirmed } from "./present/sentence";
import { present } from "./present/witness-of";
import { Search } from "./search";

/** The searches in one function. The same requests in the same order always have the same outcomes. */
export class WitnessFinder {
  private readonly space: InputSpace;
  private readonly isAnnotated: boolean;
  private readonly spent = new Map<Budget, number>();
  /** What showed one fault often shows the next. */
  private readonly earlier: Candidate[] = [];

  constructor(private readonly subject: Subject) {
    this.space = new InputSpace(subject);
    this.isAnnotated = isAnnotated(subject.fn);
  }

  /** Looks for ordinary inputs on which an overflow or underflow gives NaN or an infinity. */
  findOrdinaryFault(): Found | undefined {
    const space = ordinarySpace(this.subject);
    const found = space && new Search(space, { kind: "ordinary" }, [], BUDGETS.survey).run([]);
    if (!found) return undefined;
    const choices = choicesByPath(found.candidate);
    const seed = this.space.complete(
      new Map(),
      (axis) => choices.get(axis.path) ?? { value: fit(axis, 0), perturbation: 0 },
    );
    if (seed) this.earlier.push(seed);
    return present(space, found);
  }

  /** Looks for inputs that meet every precondition and show the goal. `hints` say where the bound is worst. */
  find(goal: Goal, hints: readonly Hint[] = []): Found | undefined {
    const { kind } = goal;
    if (kind === "endless" && !this.isAnnotated) return undefined;
    const budget = BUDGETS[kind === "claim" || kind === "endless" ? kind : this.isAnnotated ? "warning" : "survey"];
    const spent = this.spent.get(budget) ?? 0;
    if (spent >= budget.total) return undefined;
    const search = new Search(this.space, goal, hints, budget);
    const found = search.run(this.earlier.slice(-SEARCH.seeds));
    this.spent.set(budget, spent + search.runner.spent);
    if (!found) return undefined;
    if (kind === "endless") return present(this.space, found);
    this.earlier.push(found.candidate);
    const shown = present(this.space, found);
    const symptom = "span" in goal && kind !== "unstable" ? goal : symptomOf(found, shown);
    const model = modelOf(this.subject.fn);
    return { ...shown, culprit: search.runner.screen(found.candidate, (runs) => culpritIn(runs, model, symptom)) };
  }
}

function symptomOf({ evidence: { computed } }: Confirmed, { witness }: Found): Symptom {
  const [ours, exact] = [Number(computed), Number(witness.exact)];
  const relativeError = ours === exact ? 0 : Math.abs((ours - exact) / exact);
  return { value: computed, relativeError: Number.isNaN(relativeError) ? Infinity : relativeError };
}
