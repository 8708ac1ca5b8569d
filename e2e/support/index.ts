import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { type Api, apiAt } from "./api";
import { ADMIN, type Server, startServer } from "./server";

export { ADMIN, PEER_KEY } from "./server";
export { type Api, expect };

/** The folder of real data files, where the run has one. */
export const REAL_DATA = process.env.PORTRAIT_REAL_DATA;

interface Fixtures {
  /** Option: no account exists yet, and `server.setupLink` creates it. */
  firstRun: boolean;
  /** Option: false starts the browser signed out. */
  signedIn: boolean;
  /** Option: settings for the server. */
  serverEnv: Record<string, string>;
  /** The tests of one file share a server and its database, as long as they have the same options. */
  server: Server;
  api: Api;
}

export const test = base.extend<Fixtures, { running: { key?: string; server?: Server } }>({
  firstRun: [false, { option: true }],
  signedIn: [true, { option: true }],
  serverEnv: [{}, { option: true }],

  running: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const running = {};
      await use(running);
      await running.server?.stop();
    },
    { scope: "worker" },
  ],

  async server({ running, firstRun, serverEnv }, use, testInfo) {
    const key = JSON.stringify([testInfo.file, firstRun, serverEnv]);
    if (running.key !== key) {
      await running.server?.stop();
      running.server = undefined;
      running.server = await startServer({ firstRun, env: serverEnv });
      running.key = key;
    }
    await use(running.server);
    if (testInfo.status !== testInfo.expectedStatus)
      await testInfo.attach("server", { body: running.server.output.all });
  },

  baseURL: ({ server }, use) => use(server.url),
  api: ({ server }, use) => use(apiAt(server.url)),

  /** A test fails when its page throws or logs an error. An answer of 4xx is not one: tests provoke those. */
  async page({ page, signedIn, firstRun }, use) {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.stack ?? error.message));
    page.on("console", (message) => {
      if (message.type() === "error" && !/status of 4\d\d/.test(message.text())) errors.push(message.text());
    });
    if (signedIn && !firstRun) await expect(await page.request.post("/api/sign-in", { data: ADMIN })).toBeOK();
    await use(page);
    expect(errors, "the browser's console").toEqual([]);
  },
});

/** Checks what the page shows now against WCAG 2.1 AA. */
export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page })
    .withTags(["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"])
    .setLegacyMode()
    .analyze();
  expect(violations.flatMap(({ help, nodes }) => nodes.map(({ html }) => `${help}: ${html}`))).toEqual([]);
}
