import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { provideChromium } from "./chromium.js";
import { installed, readJson, run } from "./commands.js";
import { prepare } from "./steps.js";

/**
 * @typedef {{ passed: number, failed: number }} Tally
 * @typedef {{ command: string[], env?: Record<string, string>, tally(report: any): Tally }} Runner
 */

/** @type {((report: string) => Runner)[]} */
const RUNNERS = [
  (report) => ({
    command: installed("vitest", "vitest", "run", "--reporter=default", "--reporter=json", `--outputFile=${report}`),
    tally: ({ numPassedTests, numFailedTests }) => ({ passed: numPassedTests, failed: numFailedTests }),
  }),
  (report) => ({
    command: installed("@playwright/test", "playwright", "test", "--reporter=list,json"),
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: report },
    tally: ({ stats }) => ({ passed: stats.expected, failed: stats.unexpected + stats.flaky }),
  }),
];

await prepare("all");
await provideChromium();

const total = { passed: 0, failed: 0 };
const reports = mkdtempSync(path.join(tmpdir(), "portrait-reports-"));
for (const [index, describe] of RUNNERS.entries()) {
  const report = path.join(reports, `${index}.json`);
  const { command, env, tally } = describe(report);
  const succeeded = await run(command, { env });
  const { passed, failed } = existsSync(report) ? tally(readJson(report)) : { passed: 0, failed: 0 };
  total.passed += passed;
  // A runner can fail outside any test, as when a file does not load.
  total.failed += succeeded ? failed : Math.max(failed, 1);
}
rmSync(reports, { recursive: true });

console.log(`\n${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
