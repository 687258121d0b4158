import { kernel } from "./kernel";

export const PHYSICS = [
  kernel("gravity", "m, n in [1, 1e6]; r in [1, 1e4]", "return (6.6743e-11 * m * n) / (r * r);"),
  kernel("parallelResistors", "a, b in [1, 1e6]", "return (a * b) / (a + b);"),
  kernel("lorentzFactor", "v in [0, 0.99]", "return 1 / Math.sqrt(1 - v * v);"),
  kernel("velocityAddition", "a, b in [0.01, 0.99]", "return (a + b) / (1 + a * b);"),
  kernel("thinLens", "f in [0.02, 0.2]; d in [0.25, 100]", "return 1 / (1 / f - 1 / d);"),
  kernel("elasticCollision", "m, n in [0.1, 100]; v, w in [-50, 50]", "return ((m - n) * v + 2 * n * w) / (m + n);"),
  kernel(
    "verletStep",
    "x in [-100, 100]; v in [-20, 20]; a in [-10, 10]; dt in [0.001, 0.1]",
    "return x + v * dt + 0.5 * a * dt * dt;",
  ),
  kernel(
    "lennardJones",
    "r in [0.8, 3]",
    `const s = 1 / (r * r);
     const c = s * s * s;
     return 4 * (c * c - c);`,
  ),
  kernel("vanDerWaals", "t in [250, 400]; v in [0.1, 25]", "return (0.083145 * t) / (v - 0.04267) - 3.64 / (v * v);"),
  kernel("visViva", "r in [6.5e6, 9e6]; a in [7e6, 4.2e7]", "return Math.sqrt(3.986004418e14 * (2 / r - 1 / a));"),
  kernel(
    "resonance",
    "r in [0.1, 3]; damping in [0.05, 1]",
    `const d = 1 - r * r;
     const e = 2 * damping * r;
     return 1 / Math.sqrt(d * d + e * e);`,
  ),
  kernel(
    "softenedAttraction",
    "x, y, z in [-10, 10]",
    `const d = x * x + y * y + z * z + 0.01;
     return x / (d * Math.sqrt(d));`,
  ),
  kernel(
    "rungeKuttaLogistic",
    "y in [0.1, 0.9]; h in [0.01, 0.5]",
    `const k1 = y * (1 - y);
     const y2 = y + (h / 2) * k1;
     const k2 = y2 * (1 - y2);
     const y3 = y + (h / 2) * k2;
     const k3 = y3 * (1 - y3);
     const y4 = y + h * k3;
     return y + (h / 6) * (k1 + 2 * k2 + 2 * k3 + y4 * (1 - y4));`,
  ),
  kernel("planck", "x in [0.01, 20]", "return (x * x * x) / (Math.exp(x) - 1);"),
  kernel(
    "dampedOscillation",
    "a in [0.1, 2]; k in [0.1, 1]; w in [1, 10]; t in [0, 10]",
    "return a * Math.exp(-k * t) * Math.cos(w * t);",
  ),
  kernel(
    "dewPoint",
    "t in [-20, 50]; humidity in [0.05, 1]",
    `const g = Math.log(humidity) + (17.62 * t) / (243.12 + t);
     return (243.12 * g) / (17.62 - g);`,
  ),
];
