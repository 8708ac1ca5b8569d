#!/usr/bin/env node
// This runs before anything is installed and perhaps on an old Node, so it keeps to syntax that Node 12 can read.
import { existsSync } from "node:fs";

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Portrait needs Node 20.19 or later, and this is ${process.versions.node}. See https://nodejs.org.`);
  process.exit(1);
}

async function run() {
  const args = process.argv.slice(2);
  // A checkout builds itself. A package comes built, without these scripts.
  if (existsSync(new URL("../scripts", import.meta.url))) {
    const { prepare } = await import("../scripts/steps.js");
    const serves = args.length === 0 || args.join(" ") === "start";
    // What the other commands print may be on its way to a file.
    await prepare(serves ? "all" : "server", serves ? console.log : console.error);
  }
  /** @type {typeof import("../lib/server/main")} */
  const server = await import(new URL("../dist/main.js", import.meta.url).href);
  await server.main({ args });
}

run();
