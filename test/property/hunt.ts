// Searches a function's inputs for a run that breaks a promise: at random, at edges, and by climbing the error.
import { FINE_BITS, run } from "./oracle/real";
import type { Promised, Verdict } from "./promises";
import type { Random } from "./random";
import { Runner, type Runs } from "./sampling/runner";
import { describeSample, type Sample } from "./sampling/sample";
import { Sampler } from "./sampling/sampler";
import type { Subject } from "./sampling/subject";

export interface Breach {
  promise: Promised;
  sample: Sample;
  message: string;
}

export interface Hunt {
  /** The runs that were compared. */
  samples: number;
  breaches: Breach[];
  /** For each promise, the sample that strained it most. */
  closest: Map<Promised, { strain: number; sample: Sample }>;
}

export interface Effort {
  random: Random;
  samples: number;
  landmarks?: number[];
  /** Samples to try first. Their coordinates are kept where this function still has them. */
  leads?: Sample[];
}

/** Measuring an error takes digits too. Where the oracle runs out of them, the sample decides nothing. */
function tested(promise: Promised, runs: Runs, sample: Sample): Verdict {
  run.abandoned = false;
  try {
    return promise.test(runs, sample);
  } catch (error) {
    if (!run.abandoned) throw error;
    return { strain: 0 };
  }
}

export function hunt(
  subject: Subject,
  promises: Promised[],
  { random, samples, landmarks = [], leads = [] }: Effort,
): Hunt {
  const runner = new Runner(subject);
  const sampler = new Sampler(runner, random, landmarks);
  const found: Hunt = { samples: 0, breaches: [], closest: new Map() };
  let [open, spent] = [promises, 0];

  function attempt(sample: Sample | undefined): void {
    const runs = sample && runner.run(sample);
    // Long runs cost more, and those that the oracle gives up on cost most.
    spent += runs ? (1 + runner.steps / 60) * (run.bits === FINE_BITS ? 3 : 1) : sample ? 6 : 3;
    if (!runs) return;
    found.samples++;
    for (const promise of open) {
      const { strain, breach } = tested(promise, runs, sample);
      if (breach === undefined) {
        if (strain > (found.closest.get(promise)?.strain ?? 0)) found.closest.set(promise, { strain, sample });
        continue;
      }
      const finer = runner.run(sample, FINE_BITS);
      const confirmed = finer && tested(promise, finer, sample).breach;
      if (!confirmed) continue;
      const message = `${promise.text}: ${confirmed}; inputs ${describeSample(subject, sample)}`;
      found.breaches.push({ promise, sample, message });
      open = open.filter((other) => other !== promise);
    }
  }

  for (const lead of leads) attempt(sampler.adopt(lead));
  while (spent < samples && open.length > 0) {
    const best = found.closest.get(random.pick(open))?.sample;
    const start = best && random.chance(spent / samples + 0.1) ? best : undefined;
    if (random.chance(0.12)) {
      const from = start ?? sampler.fresh();
      spent += 1 + runner.steps / 20;
      for (const edge of from ? sampler.atAnEdge(from) : []) attempt(edge);
    } else attempt(start ? sampler.near(start) : sampler.fresh());
    if (subject.parameters.length === 0 && spent > 10) break;
  }
  return found;
}
