import { VERSION } from "@/lib/services/server-info";
import type { ServerOptions } from "../server";
import { backup, restore } from "./backup";
import { type Command, inColumns, UsageError } from "./command";
import { distributeCommand } from "./distribute";
import { exportCommand } from "./export";
import { importCommand } from "./import";
import { migrate } from "./migrate";
import { start } from "./start";
import { createUser, resetUser } from "./user";

const commandsWith = (options: ServerOptions): Command[] => [
  start(options),
  importCommand,
  exportCommand,
  backup,
  restore,
  createUser,
  resetUser,
  migrate,
  distributeCommand,
];

const overview = (commands: Command[]) => `Portrait ${VERSION}, a self-hosted customer data platform

Usage: portrait COMMAND

${inColumns(commands.map(({ usage, summary }) => [usage, summary]))}

portrait COMMAND --help describes one. Settings such as DATABASE_URL and PORTRAIT_DATA_DIR come from
the environment, or from .env in the working folder.`;

const isHelp = (arg: string) => arg === "--help" || arg === "-h";

/** Does what a command line says. An empty one starts Portrait. */
export async function runCommandLine(args: string[], options: ServerOptions = {}): Promise<void> {
  const [first = "start", second] = args;
  const commands = commandsWith(options);
  if (first === "--version") return console.log(VERSION);
  if (first === "help" && second) return runCommandLine([...args.slice(1), "--help"]);
  if (first === "help" || isHelp(first)) return console.log(overview(commands));

  const family = commands.filter(({ name }) => name.split(" ")[0] === first);
  const command = family.find(({ name }) => name === first || name === `${first} ${second}`);
  if (family.length === 0) throw new UsageError(`There is no command '${first}'. See portrait --help.`);
  if (args.some(isHelp)) return console.log((command ? [command] : family).map(({ help }) => help).join("\n\n"));
  if (!command) throw new UsageError(`Expected ${family.map(({ usage }) => `portrait ${usage}`).join(" or ")}.`);
  await command.run(args.slice(command.name.split(" ").length));
}
