import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";

export const PROJECT_ROOT = path.dirname(import.meta.dirname);

/** The environment without the developer's own settings for Portrait, and without the test runner's colours. */
const cleanEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PORTRAIT_|DATABASE_URL$|HOST$|FORCE_COLOR$)/.test(name)),
  );

const RUN_BUILT = [
  process.execPath,
  "-e",
  `import(${JSON.stringify(path.join(PROJECT_ROOT, "dist/main.js"))}).then((server) => server.main())`,
];

/** Runs the production build as a process of its own, on a free port unless `env` names one. */
export function spawnPortrait(env: Record<string, string>, { command = RUN_BUILT, ...options } = {}) {
  const [program, ...args] = command;
  const child = spawn(program, args, {
    // Away from the project's .env file.
    cwd: import.meta.dirname,
    env: { ...cleanEnvironment(), PORT: "0", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  const output = { all: "", errors: "" };
  child.stdout.on("data", (text) => {
    output.all += text;
  });
  child.stderr.on("data", (text) => {
    output.all += text;
    output.errors += text;
  });
  const exited = once(child, "close").then(([code]) => code);

  /** Waits until the process prints something that matches, and gives the first group. */
  async function printed(pattern: RegExp): Promise<string> {
    const ended = exited.then(() => true);
    while (!pattern.test(output.all)) {
      const hasEnded = await Promise.race([once(child.stdout, "data").then(() => false), ended]);
      if (hasEnded && !pattern.test(output.all)) throw new Error(`Portrait ended with:\n${output.all}`);
    }
    return output.all.match(pattern)[1];
  }

  return {
    child,
    output,
    exited,
    printed,
    /** Gives the address that it serves at. */
    ready: () => printed(/is ready at (\S+)/),
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}
