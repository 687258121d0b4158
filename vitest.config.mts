import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "node", include: ["test/**/*.test.ts"] } },
      // Desktop VS Code runs the server under Electron.
      {
        extends: true,
        test: { name: "electron", include: ["test/lsp/*.test.ts"], env: { OLVER_TEST_HOST: "electron" } },
      },
    ],
    // test/editors has a configuration of its own.
    exclude: ["test/editors/**", "test/cases/files/**"],
    // The default would leave one of two cores idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // These are there to end a hang, not to measure speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
