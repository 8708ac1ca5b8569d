import { existsSync } from "node:fs";
import path from "node:path";
import { fail, installed, run } from "./commands.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** A Chromium that is named in PORTRAIT_CHROMIUM, is on the PATH, or has been downloaded by Playwright. */
export async function findChromium() {
  if (process.env.PORTRAIT_CHROMIUM) return process.env.PORTRAIT_CHROMIUM;
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const { chromium } = await import("@playwright/test");
  return [...onPath, chromium.executablePath()].find((file) => existsSync(file));
}

export async function provideChromium() {
  if (await findChromium()) return;
  console.log("Downloading Chromium");
  if (await run(installed("@playwright/test", "playwright", "install", "chromium", "--no-shell"), { quiet: true }))
    return;

  if (process.getuid?.() === 0) {
    console.log("Installing the system's Chromium package instead");
    const options = { quiet: true, env: { DEBIAN_FRONTEND: "noninteractive" } };
    await run(["apt-get", "update"], options);
    await run(["apt-get", "install", "--yes", "--no-install-recommends", "chromium", "fonts-liberation"], options);
  }
  if (!(await findChromium())) fail("The browser tests need Chromium. Install it, or name it in PORTRAIT_CHROMIUM.");
}
