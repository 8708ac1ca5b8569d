import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { condition, profileProperty } from "@/lib/conditions/wire";
import { expect } from "./support";
import { html, test, USER_AGENT } from "./support/site";

test.use({ userAgent: USER_AGENT });

const PUBLISHED = readFileSync(
  createRequire(import.meta.url).resolve("apache-unomi-tracker/dist/apache-unomi-tracker.umd.js"),
  "utf8",
);

/** The package as it is on npm. It expects Node's Buffer, which a site's bundler usually supplies. */
const FROM_NPM = `<script>window.Buffer = { byteLength: (text) => text.length }</script><script src="/tracker.js"></script>
  <script>window.unomiWebTracker = window["apache-unomi-tracker"].useTracker()</script>`;

const start = (contextServerUrl, beforeStart = "") => `<script>
  const tracker = unomiWebTracker;
  if (!tracker.getCookie("visit")) tracker.setCookie("visit", tracker.generateGuid());
  tracker.initTracker({
    scope: "shop",
    site: { siteInfo: { siteID: "shop" } },
    page: { pageInfo: { pageID: location.pathname, pageName: document.title, pagePath: location.pathname } },
    wemInitConfig: {
      contextServerUrl: "${contextServerUrl}",
      timeoutInMilliseconds: -1,
      trackerSessionIdCookieName: "visit",
      activateWem: true,
      requireSegments: true,
    },
  });
  ${beforeStart}
  tracker.startTracker();
</script>`;

const contextOf = async (page) => (await page.waitForFunction(() => unomiWebTracker.getLoadedContext())).jsonValue();

test("three page views put the visitor in a segment, and their profile shows the visit", async ({
  page,
  server,
  site,
  api,
}) => {
  await api.post("/cxs/segments", {
    metadata: { id: "browsers", name: "Viewed at least 3 pages" },
    condition: condition("pastEventCondition", {
      eventCondition: condition("pageViewEventCondition"),
      minimumEventCount: 3,
    }),
  });
  const url = site.serve({ "/tracker.js": PUBLISHED, "*": html(FROM_NPM + start(server.url)) });

  const contexts = [];
  for (const path of ["/tents", "/stoves", "/boots"]) {
    await page.goto(url + path);
    contexts.push(await contextOf(page));
  }
  expect(contexts.map(({ profileSegments }) => profileSegments)).toEqual([[], [], ["browsers"]]);

  await page.goto(`/profiles/${contexts[0].profileId}`);
  await expect(page.getByRole("region", { name: "Segments" })).toContainText("Viewed at least 3 pages");
  const timeline = page.getByRole("region", { name: "Timeline" });
  await expect(timeline.getByRole("heading", { level: 3 }).first()).toContainText("Chrome");
  await expect(timeline).toContainText("Viewed 3 pages /boots and 2 more");
  await page.getByRole("tab", { name: "Sessions 1" }).click();
  await expect(
    page.getByRole("table", { name: "Sessions" }).getByRole("cell", { name: "3", exact: true }),
  ).toBeVisible();
});

const BANNER = {
  id: "banner",
  strategy: "matching-first",
  strategyOptions: { fallback: "stranger" },
  contents: [{ id: "local", filters: [{ condition: profileProperty("properties.city", "equals", "porto") }] }],
};
const VARIANTS = { local: { content: "local" }, stranger: { content: "stranger" } };
const BODY = `<div id="banner"><p id="local" style="display: none">Visit us in Porto</p>
  <p id="stranger" style="display: none">We ship everywhere</p></div>
  <form name="contact" action="/thanks"><label>Name <input name="name"></label><label>Town <input name="town"></label>
  <button>Send</button></form>`;

for (const source of ["npm", "Portrait"]) {
  test(`with the tracker from ${source}, a form fills the profile and the page is personalized`, async ({
    page,
    server,
    site,
    api,
  }) => {
    const copy = (field, property) => ({
      type: "setPropertyAction",
      parameterValues: {
        setPropertyName: `properties(${property})`,
        setPropertyValue: `eventProperty::flattenedProperties(fields)(${field})`,
      },
    });
    await api.post("/cxs/rules", {
      metadata: { id: "contact", name: "Contact form", scope: "shop" },
      condition: condition("formEventCondition", { formId: "contact" }),
      actions: [copy("name", "firstName"), copy("town", "city")],
    });
    const load = source === "npm" ? FROM_NPM : `<script src="${server.url}/tracker/unomi-web-tracker.min.js"></script>`;
    const personalize = `tracker.registerPersonalizationObject(${JSON.stringify(BANNER)}, ${JSON.stringify(VARIANTS)});`;
    await page.goto(site.serve({ "/tracker.js": PUBLISHED, "*": html(load + start(server.url, personalize), BODY) }));
    await expect(page.getByText("We ship everywhere")).toBeVisible();

    await page.getByLabel("Name").fill("Inês");
    await page.getByLabel("Town").fill("Porto");
    await page.getByRole("button", { name: "Send" }).click();
    await expect(page.getByText("Visit us in Porto")).toBeVisible();
    await expect(page.getByText("We ship everywhere")).toBeHidden();

    const { properties } = await api.get(`/cxs/profiles/${(await contextOf(page)).profileId}`);
    expect(properties).toMatchObject({ firstName: "Inês", city: "Porto", pageViewCount: { shop: 2 } });
  });
}
