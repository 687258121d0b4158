import { kernel } from "./kernel";

export const FILTERS = [
  kernel("kalmanUpdate", "x, z in [-100, 100]; p, r in [0.001, 10]", "return x + (p / (p + r)) * (z - x);"),
  kernel("kalmanVariance", "p, r in [0.001, 10]", "return (1 - p / (p + r)) * p;"),
  kernel("sensorFusion", "a, b in [1, 50]; p, q in [0.01, 4]", "return (a / p + b / q) / (1 / p + 1 / q);"),
  kernel(
    "lowPass",
    "x, y in [-1, 1]; dt in [0.001, 0.1]; rc in [0.01, 10]",
    `const alpha = dt / (rc + dt);
     return alpha * x + (1 - alpha) * y;`,
  ),
  kernel(
    "biquad",
    "x0, x1, x2, y1, y2 in [-1, 1]",
    "return 0.0675 * x0 + 0.1349 * x1 + 0.0675 * x2 + 1.143 * y1 - 0.4128 * y2;",
  ),
  kernel("biquadCoefficient", "k in [0.001, 3]; q in [0.5, 10]", "return (2 * (k * k - 1)) / (1 + k / q + k * k);"),
  kernel(
    "savitzkyGolay",
    "a, b, c, d, e, f, g in [0, 1023]",
    "return (-2 * a + 3 * b + 6 * c + 7 * d + 6 * e + 3 * f - 2 * g) / 21;",
  ),
  kernel(
    "complementary",
    "angle, tilt in [-3.2, 3.2]; rate in [-35, 35]; dt in [0.001, 0.02]",
    "return 0.98 * (angle + rate * dt) + 0.02 * tilt;",
  ),
  kernel(
    "pid",
    "e, previous in [-10, 10]; integral in [-100, 100]; dt in [0.001, 0.1]",
    "return 1.2 * e + 0.3 * (integral + e * dt) + (0.05 * (e - previous)) / dt;",
  ),
  kernel(
    "welfordStep",
    "x, mean in [0, 100]; m2 in [0, 1e4]; n in [2, 1000]",
    `const delta = x - mean;
     return m2 + delta * (x - (mean + delta / n));`,
  ),
  kernel("softClip", "x in [-3, 3]", "return (x * (27 + x * x)) / (27 + 9 * x * x);"),
  kernel("parabolicPeak", "a, c in [0, 0.9]; b in [1, 2]", "return (0.5 * (a - c)) / (a - 2 * b + c);"),
  kernel(
    "blackman",
    "t in [0, 1]",
    "return 0.42 - 0.5 * Math.cos(6.283185307179586 * t) + 0.08 * Math.cos(12.566370614359172 * t);",
  ),
  kernel("logistic", "x in [-20, 20]", "return 1 / (1 + Math.exp(-x));"),
  kernel(
    "gaussianWeight",
    "x, mean in [-3, 3]; sigma in [0.5, 2]",
    `const z = (x - mean) / sigma;
     return Math.exp(-0.5 * z * z) / (sigma * 2.5066282746310002);`,
  ),
];
