import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["**/*.test.{ts,tsx}"],
    exclude: ["**/node_modules/**", "e2e/**", ".next/**", "dist/**", ".portrait/**"],
    globalSetup: "test/global-setup.ts",
    // These only catch a hang, so they leave room for a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
