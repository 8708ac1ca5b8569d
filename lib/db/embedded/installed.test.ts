import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { findBinaries } from "./binaries";
import { findInstalled } from "./installed";

const root = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
afterAll(() => rm(root, { recursive: true }));

async function folderOf(name: string, version: string, programs: string[]) {
  const folder = path.join(root, name);
  await mkdir(folder);
  const script = `#!/bin/sh\necho "postgres (PostgreSQL) ${version}"\n`;
  for (const program of programs) await writeFile(path.join(folder, program), script, { mode: 0o755 });
  return folder;
}

test("only a whole PostgreSQL that can open the data folder is taken", async () => {
  const real = await findBinaries(undefined);
  const unfit = [
    path.join(root, "absent"),
    path.relative(process.cwd(), real),
    await folderOf("older", "15.14", ["postgres", "initdb", "pg_ctl"]),
    await folderOf("newer", "19.1", ["postgres", "initdb", "pg_ctl"]),
    await folderOf("partial", "18.1", ["postgres"]),
  ];
  expect(findInstalled(undefined, unfit)).toBeUndefined();
  expect(findInstalled(undefined, [...unfit, real])).toBe(real);
});
