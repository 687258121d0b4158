import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "node", include: ["test/editors/*.test.ts"] } },
      // Desktop VS Code runs the server under Electron.
      {
        extends: true,
        test: { name: "electron", include: ["test/editors/vscode.test.ts"], env: { OLVER_TEST_HOST: "electron" } },
      },
    ],
    // One browser at a time is all that a small machine can take.
    fileParallelism: false,
    // An editor driven by mouse and keyboard can miss an event on a busy machine. A real fault fails again.
    retry: 2,
    // These are there to end a hang, not to measure speed. The first run downloads VS Code.
    testTimeout: 600_000,
    hookTimeout: 1_200_000,
    expect: { poll: { timeout: 120_000, interval: 200 } },
  },
});
