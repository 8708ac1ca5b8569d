import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { text } from "node:stream/consumers";
import { PROJECT_ROOT } from "@/test/server";
import { ADMIN, expect, PEER_KEY, test } from "./support";

const FOLDER = path.join(PROJECT_ROOT, "conformance");

test("the server passes every conformance scenario and condition case", async ({ server }) => {
  test.slow();
  const access = ["--url", server.url, "--user", ADMIN.username, "--password", ADMIN.password, "--peer-key", PEER_KEY];
  const runner = spawn(process.execPath, [path.join(FOLDER, "run.mjs"), ...access, FOLDER], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [report, [exitCode]] = await Promise.all([text(runner.stdout), once(runner, "close")]);
  expect(report.replace(/^ok .*\n/gm, "")).toMatch(/^[1-9]\d* passed, 0 failed/);
  expect(exitCode).toBe(0);
});
