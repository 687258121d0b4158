import type { Plan } from "./examine";

/** Varies with the seed in a way that does not keep step with the families. */
export function planFor(seed: number, samples: number, depths: Plan["depths"] = ["quick", "full"]): Plan {
  const disguise = ([undefined, "untyped", undefined, "imported", "curried", "untyped", "onTypes"] as const)[seed % 7];
  return { seed, samples, depths, disguise, provoke: depths.includes("full") && seed % 13 < 5 };
}
