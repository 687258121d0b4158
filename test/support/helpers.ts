// A caller whose claim is proved with one version of its helper, and refuted with the other.
export const EXACT = "export const scale = (x: number) => x * 2.0;\n";
/** As long as the other, so that the size of a file does not tell them apart. */
export const INEXACT = "export const scale = (x: number) => x * 3.1;\n";

export const callerOf = (specifier: string) => `import { scale } from "${specifier}";
// @pre x in [1, 2]
// @rp return <= 0
export const twice = (x: number) => scale(x);
`;

export const aliasTo = (folder: string) =>
  JSON.stringify({ compilerOptions: { paths: { "#lib": [`${folder}/h.ts`] } } });
export const manifest = (name: string, main = "h.ts") => JSON.stringify({ name, main });
