// No kernel's bound may get looser unnoticed. Lower a ceiling when its bound improves.
import { expect, it } from "vitest";
import { boundsOf } from "../../bench/kernels/bounds";
import { KERNELS } from "../../bench/kernels/all";

/** `ap`, then `rp`. */
const CEILINGS: Record<string, [number, number]> = {
  lerp: [3.58e-14, Infinity],
  smoothstep: [1.68e-16, 3.07e-16],
  smootherstep: [2.46e-15, 2.47e-15],
  cubicBezier: [6.58e-13, 1.005e-15],
  catmullRom: [4.58e-14, Infinity],
  bilinear: [8.84e-14, Infinity],
  luminance: [2.36e-16, 4.1e-16],
  normalise: [3.44e-16, 3.91e-16],
  orientation: [3.46e-10, Infinity],
  linearDepth: [8.69e-10, 8.74e-13],
  schlick: [7.25e-16, 1.23e-15],
  microfacet: [1.72e-11, 1.35e-13],
  toneCurve: [1.01e-15, 9.91e-16],
  rotateByQuaternion: [3.15e-14, Infinity],
  perspectiveWeight: [8.1e-16, 8.93e-16],
  slerpWeight: [2.56e-15, 1.88e-15],
  haversine: [1.03e-11, 7.24e-16],
  gravity: [3.48e-14, 5.4e-16],
  parallelResistors: [1.01e-10, 3.35e-16],
  lorentzFactor: [1.11e-14, 1.57e-15],
  velocityAddition: [2.77e-16, 3.35e-16],
  thinLens: [7.26e-16, 7.31e-16],
  elasticCollision: [6.15e-14, Infinity],
  verletStep: [1.44e-14, Infinity],
  lennardJones: [7.05e-14, Infinity],
  vanDerWaals: [2.2e-13, Infinity],
  visViva: [2.54e-12, 3.32e-16],
  resonance: [6.95e-15, 8.69e-16],
  softenedAttraction: [2.54e-14, 1.005e-15],
  rungeKuttaLogistic: [1.18e-16, 3.11e-16],
  planck: [5.42e-16, 1.14e-14],
  dampedOscillation: [7.58e-15, Infinity],
  dewPoint: [2.96e-14, Infinity],
  kalmanUpdate: [6.43e-14, Infinity],
  kalmanVariance: [2.01e-15, 1.48e-12],
  sensorFusion: [2.35e-14, 5.58e-16],
  lowPass: [4.25e-16, Infinity],
  biquad: [4.52e-16, Infinity],
  biquadCoefficient: [6.73e-16, Infinity],
  savitzkyGolay: [5.61e-13, Infinity],
  complementary: [7.98e-16, Infinity],
  pid: [3.81e-13, Infinity],
  welfordStep: [4.92e-12, Infinity],
  softClip: [4.84e-16, 4.86e-16],
  parabolicPeak: [1.78e-16, 6.7e-16],
  blackman: [5.09e-16, Infinity],
  logistic: [1.68e-16, 3.35e-16],
  gaussianWeight: [2.59e-16, 2.9e-14],
};

it.each(KERNELS)("$name stays under its ceilings", (kernel) => {
  const { ap, rp } = boundsOf(kernel);
  expect(ap).toBeLessThanOrEqual(CEILINGS[kernel.name][0]);
  expect(rp).toBeLessThanOrEqual(CEILINGS[kernel.name][1]);
});
