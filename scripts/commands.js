import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";

export const ROOT = path.dirname(import.meta.dirname);

/** @param {string} file From the project's root. */
export const readJson = (file) => JSON.parse(readFileSync(path.resolve(ROOT, file), "utf8"));

const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };

/** @typedef {{ env?: Record<string, string>, quiet?: boolean }} RunOptions A quiet command is heard only if it fails. */

/**
 * Runs a command in the project's root and says whether it succeeded. A signal to stop ends it and then this process.
 * @param {string[]} commandLine
 * @param {RunOptions} [options]
 * @returns {Promise<boolean>}
 */
export async function run([program = "", ...args], { env, quiet } = {}) {
  const child = spawn(program, args, {
    cwd: ROOT,
    env: { ...process.env, ...NO_TELEMETRY, ...env },
    stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
  });
  let output = "";
  const keep = (/** @type {unknown} */ text) => {
    output += text;
  };
  child.on("error", keep);
  child.stdout?.on("data", keep);
  child.stderr?.on("data", keep);

  const stop = (/** @type {NodeJS.Signals} */ signal) => {
    child.once("exit", () => process.exit(1)).kill(signal);
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
  const code = await new Promise((resolve) => child.once("close", resolve));
  process.off("SIGTERM", stop).off("SIGINT", stop);

  if (code !== 0 && output) console.error(output.trimEnd());
  return code === 0;
}

/**
 * The command line of a program that an installed package provides.
 * @param {string} packageName
 * @param {string} program
 * @param {string[]} args
 */
export function installed(packageName, program, ...args) {
  const folder = path.join(ROOT, "node_modules", packageName);
  const { bin } = readJson(path.join(folder, "package.json"));
  return [process.execPath, path.join(folder, typeof bin === "string" ? bin : bin[program]), ...args];
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}
