import { execFileSync, spawnSync } from "node:child_process";
import { chmod, lchown, readdir, stat } from "node:fs/promises";
import path from "node:path";

export interface SystemUser {
  uid: number;
  gid: number;
}

const NOBODY: SystemUser = { uid: 65534, gid: 65534 };

/** PostgreSQL refuses to run as root, so root runs it as another user. Anyone else runs it themselves. */
export function unprivilegedUser(): SystemUser | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync("id", [flag, "postgres"], { stdio: "pipe" }));
  try {
    return { uid: id("-u"), gid: id("-g") };
  } catch {
    return NOBODY;
  }
}

export const canReach = (user: SystemUser, target: string) =>
  spawnSync("/bin/sh", ["-c", 'test -x "$0"', target], { ...user, cwd: "/" }).status === 0;

/** Makes a folder and all in it the user's alone. The folder itself comes last, so that a run cut short is repeated. */
export async function handOver(folder: string, user: SystemUser | undefined): Promise<void> {
  await chmod(folder, 0o700);
  if (!user || (await stat(folder)).uid === user.uid) return;
  for (const entry of await readdir(folder, { recursive: true })) {
    await lchown(path.join(folder, entry), user.uid, user.gid);
  }
  await lchown(folder, user.uid, user.gid);
}
