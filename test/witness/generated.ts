// False claims about generated programs: the oracle finds an error, and the claim is a share of it.
import { literalsIn } from "../property/examine";
import { generateProgram } from "../property/generator/program";
import { hunt } from "../property/hunt";
import { errorOf, pairsAt } from "../property/measure";
import type { Promised } from "../property/promises";
import { Random } from "../property/random";
import { findSubjects } from "../property/sampling/subject";
import { falseWitnesses } from "../property/witnesses";
import { analyse } from "../support/analyse";

const subjectIn = (text: string) => findSubjects(text).find(({ name }) => name === "f")!;

/** Nothing where the oracle sees no error, or cannot judge a witness. */
export function tryFalseClaim(seed: number, share: number) {
  const program = generateProgram(seed);
  // A `@model` leaves open which of the numbers near the true one a `Math` function gives.
  if (/@model (?!binary64 nearest)/.test(program) && /Math\.|\*\*/.test(program)) return undefined;
  // A witness may be of a part of its type that the oracle does not sample.
  if (/TypePart =/.test(program)) return undefined;
  const subject = subjectIn(program);
  const random = new Random(seed);
  const kind = random.pick(["rp", "ap"] as const);
  const tracker: Promised = {
    kind,
    text: "",
    test(runs, sample) {
      // A witness has this engine's `Math`, no aliases, and nothing that a proof would assume away.
      const isFair = runs.events.size === 1 && sample.sloppiness === 0;
      const errors = isFair ? pairsAt("return", runs).map((pair) => errorOf(kind, pair)) : [];
      return { strain: Math.max(0, ...errors.filter(Number.isFinite)) };
    },
  };
  const worst = hunt(subject, [tracker], { random, samples: 80, landmarks: literalsIn(program) }).closest.get(tracker);
  if (!worst || worst.strain < 1e-300) return undefined;
  const { end } = subject.header!;
  const text = `${program.slice(0, end)}// @${kind} return <= ${(share * worst.strain).toPrecision(3)}\n${program.slice(end)}`;
  const fn = analyse(text).functions.find(({ name }) => name === "f")!;
  const { verdict } = fn.claims.find(({ span }) => span.start === end + "// ".length)!;
  const isFollowed = verdict === "refuted" || !fn.diagnostics.some(({ code }) => code === "unsupported");
  return { verdict, isFollowed, flaws: falseWitnesses(subjectIn(text), fn) };
}
