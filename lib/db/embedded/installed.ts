import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import type { SystemUser } from "./system-user";

/** Every build of one major version opens the same data folder, and the built-in locale sorts alike in all. */
const MAJOR_VERSION = 18;
const PROGRAMS = ["postgres", "initdb", "pg_ctl"];

/** Debian keeps the server's programs off the PATH. */
const usualFolders = () => [
  ...(process.env.PATH?.split(path.delimiter) ?? []),
  `/usr/lib/postgresql/${MAJOR_VERSION}/bin`,
];

function hasOurVersion(folder: string, user: SystemUser | undefined): boolean {
  if (!path.isAbsolute(folder) || !PROGRAMS.every((name) => existsSync(path.join(folder, name)))) return false;
  const { stdout } = spawnSync(path.join(folder, "postgres"), ["--version"], { ...user, cwd: "/", timeout: 10_000 });
  return String(stdout).includes(`(PostgreSQL) ${MAJOR_VERSION}.`);
}

/** The programs of a PostgreSQL that was installed on this machine, if `user` can run them. */
export const findInstalled = (user: SystemUser | undefined, folders = usualFolders()) =>
  folders.find((folder) => hasOurVersion(folder, user));
