// Installs Portrait outside the checkout as a user would, and does its main job there.
// With --git it is installed from this repository's last commit instead of from a tarball, which builds it afresh.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { isBuiltin } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { ROOT, readJson } from "./commands.js";

const PASSWORD = "a password for this check";
const folder = mkdtempSync(path.join(tmpdir(), "portrait-package-"));
const cwd = path.join(folder, "cdp");
const installed = path.join(cwd, "node_modules/portrait");
const inherited = Object.entries(process.env).filter(([name]) => !/^(PORTRAIT_|DATABASE_URL$|HOST$)/.test(name));
const env = { ...Object.fromEntries(inherited), NODE_ENV: process.env.NODE_ENV, PORT: "0" };

/** @param {string} where @param {string} program @param {string[]} args */
const runIn = (where, program, ...args) =>
  execFileSync(program, args, {
    cwd: where,
    env,
    encoding: "utf8",
    input: PASSWORD,
    stdio: ["pipe", "pipe", "inherit"],
  });

/** `--no` keeps npx from looking for a package of this name elsewhere. */
const NPX = ["--no", "--", "portrait"];
/** @param {string[]} args */
const portrait = (...args) => runIn(cwd, "npx", ...NPX, ...args);

function install() {
  const source = process.argv.includes("--git")
    ? `git+${pathToFileURL(ROOT)}`
    : path.join(folder, runIn(ROOT, "npm", "pack", "--silent", "--pack-destination", folder).trim());
  mkdirSync(cwd);
  writeFileSync(path.join(cwd, "package.json"), "{}");
  runIn(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error", source);
}

/** An import that happens only on some request would otherwise fail only then. */
function checkDependencies() {
  const server = readFileSync(path.join(installed, "dist/main.js"), "utf8");
  const imports = server.matchAll(/(?:^import .*|^\} from |\bimport\(|\.url\)\.resolve\()"((?:@[\w-]+\/)?[\w.:-]+)/gm);
  const loaded = [...imports].map(([, name = ""]) => name).filter((name) => !isBuiltin(name));
  const { dependencies } = readJson(path.join(installed, "package.json"));
  assert.deepEqual([...new Set([...loaded, "react", "react-dom"])].sort(), Object.keys(dependencies).sort());
}

const packageFiles = () =>
  readdirSync(installed, { recursive: true, encoding: "utf8" }).map(
    (name) => `${name} ${statSync(path.join(installed, name)).mtimeMs}`,
  );

/** @param {(call: (route: string, body?: object) => Promise<string>) => Promise<void>} work */
async function whileServing(work) {
  const server = spawn("npx", NPX, { cwd, env, stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(server, "close");
  try {
    let url;
    for await (const line of createInterface(server.stdout)) {
      url = /is ready at (\S+)/.exec(line)?.[1];
      if (url) break;
    }
    assert(url, "Portrait did not start");
    server.stdout.resume();
    const credentials = JSON.stringify({ username: "ada", password: PASSWORD });
    const signedIn = await fetch(`${url}/api/sign-in`, { method: "POST", body: credentials });
    const headers = {
      Cookie: signedIn.headers
        .getSetCookie()
        .map((cookie) => cookie.split(";")[0])
        .join("; "),
    };
    await work(async (route, body) => {
      const request = body && { method: "POST", body: JSON.stringify(body) };
      const response = await fetch(url + route, { headers, redirect: "manual", ...request });
      assert(response.ok, `${route} answered ${response.status}`);
      return response.text();
    });
  } finally {
    server.kill();
    await closed;
  }
}

async function doTheMainJob() {
  portrait("user", "create", "ada");
  writeFileSync(path.join(cwd, "people.csv"), "Customer ID,City\nbob,Leeds\ncy,York\n");

  await whileServing(async (call) => {
    portrait("import", "people.csv");
    const viewed = {
      type: "pastEventCondition",
      parameterValues: { eventCondition: { type: "pageViewEventCondition" } },
    };
    await call("/cxs/segments", { metadata: { id: "readers" }, condition: viewed });
    await call("/context.json", { profileId: "bob", sessionId: "visit", events: [{ eventType: "view" }] });
    assert.match(portrait("export", "profiles", "--segment", "readers", "--columns", "city"), /city\s+bob,Leeds\s+$/);

    for (const page of ["/", "/segments/readers", "/profiles/bob"]) {
      const assets = (await call(page)).match(/\/_next\/static\/[^"\\]+\.(js|css)/g);
      assert(assets, `${page} has no scripts`);
      for (const asset of new Set(assets)) await call(asset);
    }
    for (const script of ["portrait.js", "unomi-web-tracker.min.js"]) await call(`/tracker/${script}`);
    portrait("backup", "whole.backup");
  });

  assert(existsSync(path.join(cwd, ".portrait/postgres")), "The data is not in the working folder");
  rmSync(path.join(cwd, ".portrait"), { recursive: true });
  portrait("restore", "whole.backup");
  await whileServing(async (call) => assert.equal(await call("/cxs/segments/readers/count"), "1"));
}

try {
  install();
  checkDependencies();
  const before = packageFiles();
  await doTheMainJob();
  assert.deepEqual(packageFiles(), before, "Portrait wrote into its own package");
  console.log("The package installs and works");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
