import { kernel } from "./kernel";

export const GRAPHICS = [
  kernel("lerp", "a, b in [-100, 100]; t in [0, 1]", "return a + (b - a) * t;"),
  kernel("smoothstep", "t in [0, 1]", "return t * t * (3 - 2 * t);"),
  kernel("smootherstep", "t in [0, 1]", "return t * t * t * (t * (t * 6 - 15) + 10);"),
  kernel(
    "cubicBezier",
    "a, b, c, d in [0, 1000]; t in [0, 1]",
    `const s = 1 - t;
     return s * s * s * a + 3 * s * s * t * b + 3 * s * t * t * c + t * t * t * d;`,
  ),
  kernel(
    "catmullRom",
    "a, b, c, d in [-10, 10]; t in [0, 1]",
    "return 0.5 * (2 * b + (c - a) * t + (2 * a - 5 * b + 4 * c - d) * t * t + (3 * b - a - 3 * c + d) * t * t * t);",
  ),
  kernel(
    "bilinear",
    "a, b, c, d in [0, 255]; s, t in [0, 1]",
    `const top = a + (b - a) * s;
     const bottom = c + (d - c) * s;
     return top + (bottom - top) * t;`,
  ),
  kernel("luminance", "r, g, b in [0.01, 1]", "return 0.2126 * r + 0.7152 * g + 0.0722 * b;"),
  kernel("normalise", "x, y, z in [0.1, 10]", "return x / Math.sqrt(x * x + y * y + z * z);"),
  kernel("orientation", "ax, ay, bx, by, cx, cy in [0, 1000]", "return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);"),
  kernel(
    "linearDepth",
    "near in [0.1, 1]; far in [100, 1000]; z in [-1, 1]",
    "return (2 * near * far) / (far + near - z * (far - near));",
  ),
  kernel(
    "schlick",
    "n in [1.1, 2.5]; cosine in [0, 1]",
    `const r = (1 - n) / (1 + n);
     const m = 1 - cosine;
     return r * r + (1 - r * r) * (m * m) * (m * m) * m;`,
  ),
  kernel(
    "microfacet",
    "alpha in [0.05, 1]; cosine in [0, 1]",
    `const d = cosine * cosine * (alpha * alpha - 1) + 1;
     return (alpha * alpha) / (3.141592653589793 * d * d);`,
  ),
  kernel("toneCurve", "x in [0.001, 16]", "return (x * (2.51 * x + 0.03)) / (x * (2.43 * x + 0.59) + 0.14);"),
  kernel(
    "rotateByQuaternion",
    "w, x, y, z in [-1, 1]; a, b, c in [-10, 10]",
    "return (1 - 2 * (y * y + z * z)) * a + 2 * (x * y - w * z) * b + 2 * (x * z + w * y) * c;",
  ),
  kernel(
    "perspectiveWeight",
    "a, b in [0, 1]; p, q in [0.5, 100]; t in [0, 1]",
    "return (((1 - t) * a) / p + (t * b) / q) / ((1 - t) / p + t / q);",
  ),
  kernel("slerpWeight", "angle in [0.01, 3]; t in [0.01, 1]", "return Math.sin(t * angle) / Math.sin(angle);"),
  kernel(
    "haversine",
    "p, q in [-1, 1]; turn in [0.1, 1.5]",
    `const a = Math.sin((q - p) / 2);
     const b = Math.sin(turn / 2);
     return 2 * 6371 * Math.asin(Math.sqrt(a * a + Math.cos(p) * Math.cos(q) * b * b));`,
  ),
];
