// The shapes that numeric code takes over collections: searches, filters, stacks, matrices and coupled recurrences.
import { fill } from "./expressions";
import { inner, recent, type Scope } from "./scope";

/**
 * Each leaves a number in `$r`. Other `$` names are its own variables, and `$e` may be among the operands `A` to `C`.
 * `X` stands for an array and `N` for a count.
 */
const OVER_NUMBERS = [
  "let $r = Infinity; for (const $e of X) if (A < $r) $r = A;",
  "let $r = 0, $b = -Infinity; for (let $i = 0; $i < X.length; $i++) { const $e = X[$i]; if (A > $b) { $b = A; $r = $i; } }",
  "let $b; for (const $e of X) if ($b === undefined || T) $b = A;\nlet $r = $b ?? K;",
  "let $b = null; for (const $e of X) $b = T ? A : $e > K ? null : B;\nlet $r = $b ?? K;",
  "let $b = false; for (const $e of X) if (T) { $b = true; break; }\nlet $r = $b ? K : 2;",
  "let $r = 0, $n = 0; for (const $e of X) if (T) { $r += A; $n++; }\nif ($n > 0) $r /= $n;",
  "let $r = 0, $n = 0; for (const $e of X) $r += (A - $r) / ++$n;",
  "let $r = 0, $c = 0; for (const $e of X) { const $y = A - $c, $t = $r + $y; $c = $t - $r - $y; $r = $t; }",
  "let $r = K, $c = 1; for (const $e of X) [$r, $c] = [$c * K + A, $r * 0.3 + $c * 0.5];",
  "let $r = 1, $c = 0; for (const $e of X) { const $t = $r * 0.8 - $c * 0.6; $c = $r * 0.6 + $c * 0.8 + A; $r = $t; }",
  "let $r = 0, $c = 0, $d = 0; for (const $e of X) { $r += $c; $c += $d; $d = A; }",
  "let $r = 1, $t = 1; for (let $i = 1; $i <= N; $i++) { const $e = $i; $t *= A / $i; $r += $t; }",
  "let $r = 1; for (let $i = 0; $i < N; $i++) { const $e = $r; $r = ($r + Math.abs(A) / $r) / 2 + 0.1; }",
  "let $r = 0; for (const $e of X) for (const $o of X) $r += $o * A;",
  "let $r = 0; for (let $i = 0; $i < X.length; $i++) for (let $j = 0; $j < $i; $j++) { const $e = X[$j]; $r += X[$i] * A; }",
  "const $s = [K]; for (const $e of X) { if (T) $s.push(A); else if ($s.length > 1) $s.pop(); }\nlet $r = $s[$s.length - 1];",
  "const $s = [0]; for (const $e of X) $s.push($s[$s.length - 1] + A);\nlet $r = $s[$s.length - 1] + $s[$s.length >> 1];",
  "const $s = [0, 0, 0]; for (const $e of X) $s[Math.min(2, Math.floor(Math.abs(A)))] += B;\nlet $r = $s[0] + $s[1];",
  "const $s = [...X]; for (let $i = 1; $i < $s.length; $i++) { const $e = $s[$i - 1]; $s[$i] += A; }\nlet $r = $s.at(-1) ?? 0;",
  "const $s = [...X, K]; for (let $i = 0; $i < N; $i++) for (let $j = 1; $j < $s.length; $j++) { const $e = $s[$j]; $s[$j - 1] = ($s[$j - 1] + A) / 2; }\nlet $r = $s[0];",
  "const $s = X.map(($e) => A); for (let $i = 1; $i < $s.length; $i++) if ($s[$i] < $s[0]) [$s[0], $s[$i]] = [$s[$i], $s[0]];\nlet $r = $s[0] ?? 0;",
  "const $s = X.map(($e) => ({ x: A, y: $e })).sort((l, r) => l.x - r.x);\nlet $r = $s.length ? $s[0].y : 0;",
  "let $r = 0, $h = X.length; while ($r < $h) { const $m = ($r + $h) >> 1, $e = X[$m]; if (T) $r = $m + 1; else $h = $m; }",
  "let $r = 0, $h = 2; for (let $i = 0; $i < N; $i++) { const $e = ($r + $h) / 2; if (T) $r = $e; else $h = $e; }",
  "let $p = { x: K, y: 1 }; const $o = $p; for (const $e of X) { $p.y *= 0.7; $p = T ? $o : { x: $p.x + A, y: $p.y }; }\nlet $r = $p.x + $o.y;",
  "const $s = Array.from({ length: N + 1 }, () => [K, 1]); for (let $i = 0; $i < N; $i++) { const $e = $s[$i][0]; $s[$i + 1][$i % 2] += A; }\nlet $r = $s[N][0];",
];
const OVER_POINTS = [
  "let $r = 0; for (const { x: $e, y: $w } of ps) $r += A * $w;",
  "let $r = 0; for (let $i = 0; $i < ps.length; $i++) { const $q = ps[($i + 1) % ps.length], $e = ps[$i].x; $r += A * $q.y; }",
  "let $b = ps[0]; for (const $p of ps) { const $e = $p.x; if (A > $b.x) $b = $p; }\nlet $r = $b.y;",
  "let $r = 0; for (const $p of ps) { const $e = $p.y; $p.x += A; $r += ps[0].x; }",
  "let $r = ps.filter(({ x: $e }) => T).map(($p) => $p.y * K).reduce((s, e) => s + e, 0);",
  "let $r = ps.reduce((s, { x: $e }) => ({ x: s.x + A, y: s.x * K }), { x: 0, y: 0 }).y;",
];
const OVER_ROWS = [
  "let $r = 0; for (const $w of rows) for (const $e of $w) $r += A;",
  "let $r = 0; for (const $w of rows) { let $t = 0; for (const $e of $w) $t += A; $r = Math.max($r, $t); }",
  "let $r = rows.map(($w) => $w.reduce((s, $e) => s + A, 0)).reduce((s, e) => s * 0.5 + e, 0);",
  "for (let $i = 1; $i < rows.length; $i++) for (let $j = 0; $j < rows[$i].length; $j++) { const $e = rows[$i - 1][$j]; rows[$i][$j] += A; }\nlet $r = rows[rows.length - 1][0];",
  "const $s = rows.map(($w) => $w.map(($e) => A));\nlet $r = $s[0][0] + $s[$s.length - 1].length;",
];

/** For a scope that has an array. */
export function idiom(scope: Scope): string {
  const { random } = scope;
  const template = random.weighted([
    [5, () => random.pick(OVER_NUMBERS)],
    [scope.collections.includes("ps") ? 5 : 0, () => random.pick(OVER_POINTS)],
    [scope.collections.includes("rows") ? 5 : 0, () => random.pick(OVER_ROWS)],
  ]);
  const [stem, array] = [scope.fresh("v"), recent(scope, scope.arrays).name];
  const count = recent(scope, scope.counts) ?? "3";
  const code = template
    .replace(/\$(\w)/g, `${stem}$1`)
    .replace(/\bX\b|(?<=\.\.\.)X/g, array)
    .replace(/\bN\b/g, count);
  // Expressions that mention its variables must not be repeated outside it.
  const filled = fill(inner(scope, { numbers: Array(3).fill(`${stem}e`) }), code, 2);
  scope.numbers.push(`${stem}r`);
  scope.places.push(`${stem}r`);
  return filled;
}
