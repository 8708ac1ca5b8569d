import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["**/*.test.{ts,tsx}"],
    exclude: ["**/node_modules/**", "e2e/**", ".next/**", "dist/**", ".portrait/**"],
    globalSetup: "test/global-setup.ts",
    // Tests wait on the database much of the time, and more than six would use up its connections.
    maxWorkers: Math.min(availableParallelism(), 6),
    // These only catch a hang, so they leave room for a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
