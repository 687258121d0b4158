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

/**
 * The folders inside a layer, in the same kind of order. The layer's own files are its entry points: they stand on all
 * of its folders, and none of those may import them.
 */
const SUBLAYERS = {
  infer: [
    "domain",
    "context",
    "heap",
    "numbers",
    "formulas",
    "flow",
    "transfer",
    "contracts",
    "stopping",
    "loops",
    "control",
  ],
  frontend: ["base", "syntax", "scopes", "modules", "mutation", "shapes", "emit", "load", "contracts", "lower"],
  witness: [
    "base",
    "numbers",
    "runtime",
    "language",
    "contracts",
    "interpreter",
    "inputs",
    "runs",
    "goals",
    "guide",
    "present",
    "routes",
    "shadow",
    "faults",
  ],
};

const MAY_DO_IO = ["host", "lsp", "cli"];

/** What a file in `folder` may not import from its own layer. A folder that is not listed may import none of it. */
function sublayerPattern(layer, folder) {
  const earlier = SUBLAYERS[layer].slice(0, Math.max(0, SUBLAYERS[layer].indexOf(folder)));
  return {
    regex: `^\\.\\./(?!(${["\\.\\.", ...earlier].join("|")})/)`,
    message: `${layer}/${folder}/ may import only from the folders before it in SUBLAYERS.`,
  };
}

function layerRules(layer, index) {
  const later = [...LAYERS.slice(index + 1), "index"];
  const pure = !MAY_DO_IO.includes(layer);
  const folders = ["", "*", ...(SUBLAYERS[layer] ?? [])];
  return folders.map((folder) => ({
    files: [`server/src/${layer}/${folder && `${folder}/**/`}*.ts`],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          paths: [{ name: "node:path", importNames: ["posix"], message: "It spoils Windows paths: use text/paths." }],
          patterns: [
            {
              // A file in a subfolder needs more steps up to leave its layer.
              regex: `^(\\.\\./){${folder ? "2," : "1"}}(${later.join("|")})(/|$)`,
              message: `${layer}/ may import only from earlier layers.`,
            },
            folder && layer in SUBLAYERS && sublayerPattern(layer, folder),
            layer === "service" && {
              regex: "/infer/.+/",
              message: "The service gets plain data: see infer/inference.ts.",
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
  globalIgnores(["dist", ".cache", "coverage", "test/cases/files", "test/scan/files"]),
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
  {
    files: ["server/src/infer/**/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "[operator=/^\\|=?$/] > :matches([name=/ssumptions$/], [property.name=/ssumptions$/])",
          message: "Pass the evidence itself to `dependingOn` or `relyOn`, or read it through `Premises`.",
        },
        {
          selector: "ObjectExpression:has(> SpreadElement) > Property[key.name='assumptions']",
          message: "This would replace the assumptions that the value has. Use `dependingOn`.",
        },
      ],
    },
  },
);
