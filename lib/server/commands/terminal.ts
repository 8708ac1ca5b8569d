// What commands say to a person. It goes to standard error, which leaves standard output to data.
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";

const { stderr, stdin } = process;
const CLEAR_LINE = "\r\x1b[K";
/** A terminal's one line is redrawn often. A log file gets a line now and then. */
const PROGRESS_EVERY_MS = stderr.isTTY ? 100 : 10_000;

let progressAt = performance.now();

/** Names and cells come from other people, and must not steer the terminal. */
export const printable = (line: string) => line.replace(/\p{Cc}+/gu, " ");

export function say(line: string): void {
  stderr.write(`${stderr.isTTY ? CLEAR_LINE : ""}${printable(line)}\n`);
}

export function showProgress(line: string): void {
  if (performance.now() - progressAt < PROGRESS_EVERY_MS) return;
  progressAt = performance.now();
  if (stderr.isTTY) stderr.write(CLEAR_LINE + printable(line).slice(0, (stderr.columns || 80) - 1));
  else say(line);
}

export const figure = (count: number) => count.toLocaleString("en-US");
export const counted = (count: number, one: string, many = `${one}s`) => `${figure(count)} ${count === 1 ? one : many}`;

/** Asks without showing what is typed. From a pipe it takes the first line, so that no password need be an argument. */
export async function askSecret(question: string): Promise<string> {
  if (!stdin.isTTY) return (await text(stdin)).split(/\r?\n/, 1)[0] ?? "";
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const prompt = createInterface({ input: stdin, output: nowhere, terminal: true });
  stderr.write(`${question}: `);
  try {
    return await prompt.question("");
  } finally {
    prompt.close();
    stderr.write("\n");
  }
}
