import { installed, run } from "./commands.js";
import { prepare } from "./steps.js";

await prepare("sources");
const [check, ...args] = process.argv.slice(2);
const command =
  check === "lint"
    ? installed("@biomejs/biome", "biome", "check", "--error-on-warnings")
    : installed("typescript", "tsc");
process.exitCode = (await run([...command, ...args])) ? 0 : 1;
