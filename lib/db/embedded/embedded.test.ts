import { spawn } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { startEmbeddedPostgres } from ".";
import { openCluster } from "./cluster";
import { startPostmaster } from "./postmaster";

// Only its owner can enter a temporary folder, so as root this is the case of a clone under /root.
const closedFolder = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
const dataDir = path.join(closedFolder, "my data");
const pidFile = path.join(dataDir, "postgres", "postmaster.pid");
afterAll(() => rm(closedFolder, { recursive: true }));

async function start() {
  const postgres = await startEmbeddedPostgres({ dataDir, durable: false });
  onTestFinished(postgres.stop);
  return postgres;
}

async function query(url: string, statement: string) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  return (await client.query(statement).finally(() => client.end())).rows;
}

test("it speaks UTF-8, on loopback only, and wants its password", async () => {
  const { url } = await start();
  expect(await query(url, "SELECT upper('é') AS letter, current_setting('listen_addresses') AS host")).toEqual([
    { letter: "É", host: "127.0.0.1" },
  ]);
  await expect(query(url.replace(/:\w+@/, ":wrong@"), "SELECT 1")).rejects.toThrow("password authentication failed");
});

test("a second start on the folder is refused and leaves the first running", async () => {
  const { url } = await start();
  await expect(start()).rejects.toThrow(`Another Portrait is using ${dataDir}`);
  expect(await query(url, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
});

test("after a kill -9 it comes back at the same address with what was committed", async () => {
  const { url } = await start();
  await query(url, "CREATE TABLE kept AS SELECT 'Ada' AS name");
  process.kill(Number.parseInt(await readFile(pidFile, "utf8"), 10), "SIGKILL");
  await expect.poll(() => query(url, "SELECT name FROM kept"), { timeout: 30_000 }).toEqual([{ name: "Ada" }]);
});

test("a PostgreSQL left running on the folder is stopped first", async () => {
  const earlier = await start();
  await earlier.stop();
  const settings = { port: new URL(earlier.url).port, listen_addresses: "127.0.0.1", unix_socket_directories: "" };
  const leftover = await startPostmaster(await openCluster(dataDir, false), settings, () => {});
  const { url } = await start();
  await leftover.exited;
  expect(await query(url, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
});

test("a stale pid file does not stop the start, nor the program that has that pid now", async () => {
  const bystander = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => void bystander.kill());
  await writeFile(pidFile, `${bystander.pid}\n\n\n\n\n\n\nready\n`);
  const { url } = await start();
  expect(await query(url, "SELECT 1 AS one")).toEqual([{ one: 1 }]);
  expect([bystander.exitCode, bystander.signalCode]).toEqual([null, null]);
});
