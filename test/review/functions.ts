export const PRE = "@pre x in [1, 2]";

/** A function of `x`, under these annotations. */
export const fn = (name: string, body: string, ...annotations: string[]) =>
  `${annotations.map((annotation) => `// ${annotation}\n`).join("")}export function ${name}(x: number) {\n  return ${body};\n}\n`;

export const CLAIMING = fn("f", "x / 3", PRE, "@rp 2u");
