export const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

export function isSourcePath(path: string): boolean {
  return SOURCE_EXTENSIONS.includes(path.slice(path.lastIndexOf(".")).toLowerCase());
}
