/** A formula over a box of inputs, which are exact doubles. */
export interface Kernel {
  readonly name: string;
  readonly args: readonly { readonly name: string; readonly lo: string; readonly hi: string }[];
  /** Declarations of constants, then a `return`. */
  readonly body: string;
}

/** `ranges` reads `x, y in [0, 1]; t in [-2, 2]`. */
export function kernel(name: string, ranges: string, body: string): Kernel {
  const args = ranges.split(";").flatMap((range) => {
    const [, names, lo, hi] = /^(.+) in \[(.+), (.+)\]$/.exec(range.trim())!;
    return names.split(", ").map((name) => ({ name, lo, hi }));
  });
  return { name, args, body };
}

export function sourceOf({ name, args, body }: Kernel): string {
  const conditions = args.map((arg) => `// @pre ${arg.name} in [${arg.lo}, ${arg.hi}]\n`).join("");
  const parameters = args.map((arg) => `${arg.name}: number`).join(", ");
  return `${conditions}export function ${name}(${parameters}): number {\n${body}\n}\n`;
}
