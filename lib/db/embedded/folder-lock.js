// Plain JavaScript, because the build takes this lock before anything can compile TypeScript.
import { once } from "node:events";
import { constants } from "node:fs";
import { open, stat } from "node:fs/promises";
import { createServer } from "node:net";
import path from "node:path";

/** macOS takes an exclusive lock when a file is opened with this flag. Node has no name for it. */
const O_EXLOCK = 0x20;

/**
 * Names a folder whichever path leads to it.
 * @param {string} folder
 */
export async function folderIdentity(folder) {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `portrait-${dev}-${ino}`;
}

/** @param {string} folder */
async function lockFile(folder) {
  const file = await open(path.join(folder, ".lock"), constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK);
  return () => file.close();
}

/** @param {string} folder */
async function lockName(folder) {
  const namespace = process.platform === "win32" ? "\\\\?\\pipe\\" : "\0";
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(namespace + (await folderIdentity(folder))), "listening");
  return async () => {
    await once(server.close(), "close");
  };
}

/**
 * Claims a folder, and gives the function that lets it go, or undefined when another process has it. The operating
 * system holds the claim, so it ends with the process, however that ends.
 * @param {string} folder
 */
export function tryLockFolder(folder) {
  return (process.platform === "darwin" ? lockFile(folder) : lockName(folder)).catch((error) => {
    if (error.code === "EADDRINUSE" || error.code === "EAGAIN") return undefined;
    throw error;
  });
}
