import { once } from "node:events";
import { constants } from "node:fs";
import { open, stat } from "node:fs/promises";
import { createServer } from "node:net";
import path from "node:path";

/** macOS takes an exclusive lock when a file is opened with this flag. Node has no name for it. */
const O_EXLOCK = 0x20;

type Unlock = () => Promise<void>;

/** Names a folder whichever path leads to it. */
export async function folderIdentity(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `portrait-${dev}-${ino}`;
}

async function lockFile(folder: string): Promise<Unlock> {
  const file = await open(path.join(folder, "lock"), constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK);
  return () => file.close();
}

async function lockName(folder: string): Promise<Unlock> {
  const namespace = process.platform === "win32" ? "\\\\?\\pipe\\" : "\0";
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(namespace + (await folderIdentity(folder))), "listening");
  return async () => {
    await once(server.close(), "close");
  };
}

/** Claims a folder for this process. The operating system holds the claim, so it ends with the process, however that ends. */
export async function lockFolder(folder: string): Promise<Unlock> {
  try {
    return await (process.platform === "darwin" ? lockFile(folder) : lockName(folder));
  } catch (cause) {
    const taken = cause instanceof Error && "code" in cause && (cause.code === "EADDRINUSE" || cause.code === "EAGAIN");
    if (!taken) throw cause;
    throw new Error(`Another Portrait is using ${folder}. Stop it, or set PORTRAIT_DATA_DIR to another folder.`);
  }
}
