import { existsSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { messageOf } from "@/lib/model/errors";
import { runCommandLine } from "./commands";
import { UsageError } from "./commands/command";
import type { ServerOptions } from "./server";

function report(problem: unknown): void {
  console.error(process.env.PORTRAIT_LOG_LEVEL === "debug" ? problem : messageOf(problem).replace(/\s+/g, " ").trim());
  process.exitCode = problem instanceof UsageError ? 2 : 1;
}

/** Runs a command, and ends the process when it is done or has failed. */
export async function main({ args = [], ...options }: ServerOptions & { args?: string[] } = {}): Promise<never> {
  // On a machine with much memory, V8 lets garbage grow to three times the live heap before it collects.
  setFlagsFromString("--heap-growing-percent=50");
  if (existsSync(".env")) process.loadEnvFile();
  await runCommandLine(args, options).catch(report);
  // Exiting drops whatever a pipe has not taken yet.
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write("", resolve));
  process.exit();
}
