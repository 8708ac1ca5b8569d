import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** These replace modules or globals. All others share their worker's modules, which take seconds to load. */
const ISOLATED = ["lib/server/commands/commands.test.ts", "lib/server/forward.test.ts"];
const NOT_TESTS = ["**/node_modules/**", "e2e/**", ".next/**", "dist/**", ".portrait/**"];

// These only catch a hang, so they leave room for a busy machine.
const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };
const resolve = { alias: { "@": import.meta.dirname } };

export default defineConfig({
  resolve,
  test: {
    globalSetup: "test/global-setup.ts",
    // Tests wait on the database much of the time, and more than six would use up its connections.
    maxWorkers: Math.min(availableParallelism(), 6),
    projects: [
      {
        resolve,
        test: {
          name: "shared",
          include: ["**/*.test.{ts,tsx}"],
          exclude: [...NOT_TESTS, ...ISOLATED],
          isolate: false,
          ...timeouts,
        },
      },
      { resolve, test: { name: "isolated", include: ISOLATED, ...timeouts } },
    ],
  },
});
