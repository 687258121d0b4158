import { isAnnotated } from "../ir/annotation-parts";
import type { Goal, Hint, Subject } from "./base/request";
import { type Budget, BUDGETS, SEARCH } from "./base/tuning";
import type { Found } from "./base/witness";
import { ordinarySpace } from "./goals/ordinary";
import type { Candidate } from "./inputs/candidate";
import { InputSpace } from "./inputs/space";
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
    return found && present(space, found);
  }

  /** Looks for inputs that meet every precondition and show the goal. `hints` say where the bound is worst. */
  find(goal: Goal, hints: readonly Hint[] = []): Found | undefined {
    const budget = BUDGETS[goal.kind === "claim" ? "claim" : this.isAnnotated ? "warning" : "survey"];
    const spent = this.spent.get(budget) ?? 0;
    if (spent >= budget.total) return undefined;
    const search = new Search(this.space, goal, hints, budget);
    const found = search.run(this.earlier.slice(-SEARCH.seeds));
    this.spent.set(budget, spent + search.runner.spent);
    if (found) this.earlier.push(found.candidate);
    return found && present(this.space, found);
  }
}
