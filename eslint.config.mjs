import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of server/src. Each may import only from those before it. */
const LAYERS = [
  "text",
  "numeric",
  "rules",
  "annotations",
  "ir",
  "frontend",
  "infer",
  "refine",
  "witness",
  "service",
  "review",
  "report",
  "host",
  "lsp",
  "cli",
];

const MAY_DO_IO = ["host", "lsp", "cli"];

function layerRules(layer, index) {
  const later = [...LAYERS.slice(index + 1), "index"];
  const pure = !MAY_DO_IO.includes(layer);
  // A file in a subfolder needs more steps up to leave its layer.
  return [1, 2, 3].map((depth) => ({
    files: [`server/src/${layer}/${"*/".repeat(depth - 1)}*.ts`],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          paths: [{ name: "node:path", importNames: ["posix"], message: "It spoils Windows paths: use text/paths." }],
          patterns: [
            {
              regex: `^(\\.\\./){${depth}}(${later.join("|")})(/|$)`,
              message: `${layer}/ may import only from earlier layers.`,
            },
            layer !== "frontend" && { regex: "^(ts-morph|typescript)$", message: "Only frontend/ reads syntax." },
            pure && {
              regex: "^(node:(?!(path|url|util|crypto)(/|$))|(fs|os|net|https?|child_process|worker_threads)(/|$))",
              message: "Only host/, lsp/ and cli/ do I/O.",
            },
          ].filter(Boolean),
        },
      ],
      "no-restricted-globals": ["error", ...(pure ? ["process", "console", "fetch", "require"] : [])],
    },
  }));
}

export default defineConfig(
  globalIgnores(["dist", ".cache", "coverage", "test/cases/files"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "max-lines": ["error", 400],
      // Constants here are often written to more digits than a double holds, on purpose.
      "no-loss-of-precision": "off",
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["{client,server}/src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  LAYERS.flatMap(layerRules),
);
