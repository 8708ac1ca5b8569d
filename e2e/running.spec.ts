import { once } from "node:events";
import { existsSync } from "node:fs";
import { chown, mkdtemp, readFile, rm } from "node:fs/promises";
import { request } from "node:http";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { test as base, expect } from "@playwright/test";
import { canReach, unprivilegedUser } from "@/lib/db/embedded/system-user";
import { PROJECT_ROOT, spawnPortrait } from "@/test/server";
import { apiAt } from "./support/api";
import { ADMIN } from "./support/server";

const NPM_START = { command: ["npm", "start", "--silent"], cwd: PROJECT_ROOT };

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async installation({}, use) {
    const dataDir = await mkdtemp(path.join(tmpdir(), "portrait-test-"));
    const started = [];
    await use({
      dataDir,
      pidFile: path.join(dataDir, "postgres", "postmaster.pid"),
      start(env = {}, options = {}) {
        started.push(
          spawnPortrait({ PORTRAIT_DATA_DIR: dataDir, PORTRAIT_ADMIN_PASSWORD: ADMIN.password, ...env }, options),
        );
        return started.at(-1);
      },
    });
    await Promise.all(started.map((portrait) => portrait.stop()));
    await rm(dataDir, { recursive: true });
  },
});

async function expectOneLine(portrait, line: RegExp) {
  expect(await portrait.exited).toBe(1);
  expect(portrait.output.errors.trimEnd().split("\n")).toEqual([expect.stringMatching(line)]);
}

test("npm start survives a kill -9 of either process, and SIGTERM lets a request finish", async ({ installation }) => {
  const { start, pidFile } = installation;
  const first = start({}, { ...NPM_START, detached: true });
  const url = await first.ready();
  const api = apiAt(url);
  expect(first.output.all).not.toMatch(/Installing|Generating|Building/);
  const { id } = await api.post("/api/keys", { name: "Kept", role: "viewer" });

  await expectOneLine(start(), /^Another Portrait is using /);

  process.kill(Number.parseInt(await readFile(pidFile, "utf8"), 10), "SIGKILL");
  await first.printed(/(being started again)/);
  await expect(async () => expect(await api.get("/api/keys")).toMatchObject([{ id }])).toPass();

  process.kill(-first.child.pid, "SIGKILL");
  await first.exited;
  const second = start({ PORT: new URL(url).port }, NPM_START);
  await second.ready();
  expect(await api.get("/api/keys")).toMatchObject([{ id }]);

  const underWay = request(`${url}/api/sign-in`, { method: "POST", headers: { Expect: "100-continue" } });
  await once(underWay, "continue");
  const stopped = second.stop("SIGTERM");
  await second.printed(/(Stopping)/);
  const [response] = await once(underWay.end(JSON.stringify(ADMIN)), "response");
  expect(response.resume().statusCode).toBe(200);
  expect(await stopped).toBe(0);
  expect(existsSync(pidFile)).toBe(false);
});

test("an ordinary user can run it, and a killed server leaves no database running", async ({ installation }) => {
  const { start, dataDir, pidFile } = installation;
  const user = unprivilegedUser();
  test.skip(
    Boolean(user) && ![process.execPath, PROJECT_ROOT].every((file) => canReach(user, file)),
    "only root can run this copy",
  );
  if (user) await chown(dataDir, user.uid, user.gid);

  const portrait = start({}, user);
  expect((await fetch(`${await portrait.ready()}/sign-in`)).status).toBe(200);
  await portrait.stop("SIGKILL");
  await expect.poll(() => existsSync(pidFile)).toBe(false);
});

test("what stops a start is told in one line", async ({ installation: { start } }) => {
  const other = createServer((socket) => socket.destroy()).unref();
  await once(other.listen(0, "127.0.0.1"), "listening");
  const { port } = other.address();
  const oldNode = 'data:text/javascript,Object.defineProperty(process.versions,"node",{value:"20.18.3"})';

  const unreachable = start({ DATABASE_URL: `postgresql://ada:secret@127.0.0.1:${port}/shop` });
  await expectOneLine(unreachable, /^The database shop at 127\.0\.0\.1:\d+ cannot be reached/);
  expect(unreachable.output.all).not.toContain("secret");
  await expectOneLine(start({ PORT: String(port) }), /^Port \d+ is in use/);
  await expectOneLine(
    start({ PORTRAIT_DATA_DIR: path.join(PROJECT_ROOT, "package.json") }),
    /^The data folder .* cannot be written/,
  );
  await expectOneLine(start({ PORTRAIT_PLUGINS: "./nowhere.js" }), /^The plugin \.\/nowhere\.js could not be loaded/);
  await expectOneLine(
    start({}, { command: [process.execPath, "--import", oldNode, path.join(PROJECT_ROOT, "bin/portrait.js")] }),
    /^Portrait needs Node 20\.19 or later, and this is 20\.18\.3/,
  );
  other.close();
});
