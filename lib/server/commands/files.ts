// The files that commands read and write. "-" stands for standard input or output.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream, createWriteStream, rmSync } from "node:fs";
import { realpath, rename, stat } from "node:fs/promises";
import type { Readable, Writable } from "node:stream";
import { getSystemErrorMap } from "node:util";

export const STANDARD_STREAM = "-";

const failing = (what: string) => (cause: NodeJS.ErrnoException) => {
  throw new Error(`${what}: ${getSystemErrorMap().get(cause.errno ?? 0)?.[1] ?? cause.message}`, { cause });
};

export async function openInput(file: string): Promise<Readable> {
  if (file === STANDARD_STREAM) return process.stdin;
  const stream = createReadStream(file, { highWaterMark: 1 << 18 });
  await once(stream, "readable").catch(failing(`Cannot read ${file}`));
  return stream;
}

/** The file takes its name only once it is whole, and only its owner can read it, since it holds personal data. */
export async function writeOutput<T>(file: string, write: (output: Writable) => Promise<T>): Promise<T> {
  if (file === STANDARD_STREAM) return write(process.stdout);
  const target = await realpath(file).catch(() => file);
  // A pipe or a device must not be replaced.
  const isSpecial = (await stat(target).catch(() => undefined))?.isFile() === false;
  const draft = `${target}.${randomUUID().slice(0, 8)}.partial`;
  const discard = () => rmSync(draft, { force: true });

  const stream = isSpecial ? createWriteStream(target) : createWriteStream(draft, { mode: 0o600, flush: true });
  await once(stream, "ready").catch(failing(`Cannot write ${file}`));
  const interrupted = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  try {
    const result = await write(stream);
    if (!isSpecial) await rename(draft, target);
    return result;
  } finally {
    process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
    stream.destroy();
    discard();
  }
}
