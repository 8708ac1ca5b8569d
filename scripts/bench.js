import { installed, run } from "./commands.js";
import { prepare } from "./steps.js";

const options = process.argv.slice(2);
// Sending traffic to another server needs no build of this one.
await prepare(options.some((option) => option.startsWith("--url")) ? "sources" : "all");
process.exitCode = (await run(installed("tsx", "tsx", "bench/main.ts", ...options))) ? 0 : 1;
