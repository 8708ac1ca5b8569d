import { condition, did, eventProperty } from "@/lib/conditions/wire";
import { expect, expectAccessible } from "./support";
import { html, test as withSite } from "./support/site";

/** Each test has a scope of its own, on a site that Portrait's cookie does not reach. */
const test = withSite.extend({
  async shop({ page, server, site, api }, use, { testId: scope }) {
    const events = async () => {
      const query = { condition: eventProperty("scope", "equals", scope), limit: 100 };
      return (await api.post("/cxs/events/search", query)).list;
    };
    await use({
      scope,
      events,
      async open(body = "", { attributes = "", head = "", path = "/", host = "localhost" } = {}) {
        const tag = `<script async src="${server.url}/tracker/portrait.js" data-scope="${scope}" ${attributes}></script>`;
        const url = site.serve({ "*": html(head + tag, body) }, host);
        await page.goto(url + path);
        await page.waitForFunction(() => window.portrait?.track);
        return url;
      },
      /** Answered only after everything sent before it. */
      context: (properties) => page.evaluate((names) => portrait.context(names), properties),
      async expectEvents(...summaries) {
        const summary = ({ eventType, target }) => [eventType, target?.itemId].filter(Boolean).join(" ");
        await expect.poll(async () => (await events()).map(summary)).toEqual(summaries);
        return events();
      },
    });
  },
});

test("the tag from the app turns its page green", async ({ page, context, site }) => {
  await page.goto("/welcome");
  await page.getByRole("link", { name: "Track your site" }).click();
  await page.getByLabel("Address or name").fill("https://www.Example.com/shop");
  await expect(page.getByText("Waiting for an event from example.com")).toBeVisible();
  const tag = await page.getByRole("figure", { name: "The script tag" }).getByRole("code").textContent();

  const visitor = await context.newPage();
  await visitor.goto(`${site.serve({ "*": html(tag) })}/tents`);
  await expect(page.getByText("Portrait is hearing from example.com")).toBeVisible();
  await expect(page.getByRole("region", { name: "Events from your site" })).toContainText("/tents");
  await expectAccessible(page);
});

test("a single-page app's routes are views, in order with its own events", async ({ page, shop }) => {
  const head = `<meta name="portrait:category" content="Camping">
    <script>(window.portrait ||= []).push(() => portrait.track("early"))</script>`;
  const url = await shop.open("", { head, path: "/?utm_campaign=trail+days&reset_token=1&tag=a&tag=100%" });
  await page.evaluate(() => {
    history.replaceState(null, "", "/?filter=red");
    history.pushState(null, "", "/old-tents");
    history.replaceState(null, "", "/tents");
    document.title = "Tents";
    portrait.track("addToCart", { price: 289 });
    location.hash = "reviews";
    return portrait.track("scrolled");
  });
  await page.evaluate(() => location.assign("#/checkout"));
  await shop.context();
  await page.goBack();

  const [first, , tents, added] = await shop.expectEvents(
    ...["view /", "early", "view /tents", "addToCart", "scrolled", "view /tents#/checkout", "view /tents"],
  );
  expect(first.flattenedProperties.URLParameters).toEqual({ utm_campaign: "trail days", tag: ["a", "100%"] });
  expect(tents.target.properties).toMatchObject({
    pageInfo: { pageName: "Tents", referringURL: `${url}/?utm_campaign=trail+days&tag=a&tag=100%` },
    attributes: { category: "Camping" },
  });
  expect(added).toMatchObject({ properties: { price: 289 }, source: { itemId: "/tents" } });
});

test("a visitor is known again in a later session, until they sign out", async ({ page, context, shop }) => {
  await shop.open();
  const first = await shop.context();
  const { expires } = (await context.cookies()).find(({ name }) => name === "portrait-session-id");
  expect(Math.round((expires - Date.now() / 1000) / 600)).toBe(3);

  await context.clearCookies({ name: "portrait-session-id" });
  await shop.open();
  const later = await shop.context(["nbOfVisits"]);
  expect(later).toMatchObject({ profileId: first.profileId, profileProperties: { nbOfVisits: 2 } });

  // On Portrait's own host, its cookie names the profile too.
  await shop.open("", { host: "127.0.0.1" });
  const before = await shop.context();
  await page.evaluate(() => portrait.reset());
  expect((await shop.context()).profileId).not.toBe(before.profileId);
});

test("forms, downloads and clicks are recorded as the page leaves, without secrets", async ({ page, shop, api }) => {
  await api.post("/cxs/rules", {
    metadata: { id: "join", name: "Join", scope: shop.scope },
    condition: condition("formEventCondition", { formId: "join" }),
    actions: [{ type: "copyPropertiesAction", parameterValues: { rootProperty: "flattenedProperties.fields" } }],
  });
  await shop.open(`
    <form id="search" onsubmit="return false"><input name="q" value="private"><button>Search</button></form>
    <form id="quiet" data-portrait-ignore onsubmit="return false"><button>Quiet</button></form>
    <a href="/files/Size%20guide.PDF?key=1" onclick="return false"><b>Guide</b></a>
    <button data-portrait-click="offer"><b>Offer</b></button>
    <form id="join" action="/thanks" method="post">
      <input name="name" value="Ada"><input name="empty"><input type="checkbox" name="terms" value="yes" checked>
      <select name="likes" multiple><option selected>tents<option selected>boots</select>
      <input type="password" name="a" value="x"><input name="shownPassword" value="x"><input name="b" value="4242 4242 4242 4242">
      <input name="c" autocomplete="one-time-code" value="x"><input name="d" data-portrait-ignore value="x">
      <input type="hidden" name="_csrf" value="x"><button>Join</button>
    </form>`);
  await shop.context();
  for (const text of ["Search", "Quiet", "Guide", "Offer"]) await page.getByText(text).click();
  await shop.context();
  await page.getByText("Join").click();
  await page.waitForURL("**/thanks");

  await expect.poll(async () => (await shop.events()).length).toBe(6);
  const [, search, download, click, ...last] = await shop.events();
  expect(search).toMatchObject({ eventType: "form", target: { itemId: "search" } });
  expect(search.flattenedProperties.fields).toEqual({});
  expect(download).toMatchObject({
    eventType: "download",
    target: { properties: { filePath: "/files/Size guide.PDF" } },
  });
  expect(click).toMatchObject({ eventType: "click", target: { itemId: "offer", itemType: "button" } });
  const fields = { name: "Ada", terms: "yes", likes: ["tents", "boots"] };
  expect(last.find(({ eventType }) => eventType === "form").flattenedProperties.fields).toEqual(fields);
  expect((await api.get(`/cxs/profiles/${search.profileId}`)).properties).toMatchObject(fields);
});

test("nothing is sent or stored before consent, or after it is withdrawn", async ({ page, context, server, shop }) => {
  const posts = [];
  page.on("request", (request) => request.url().startsWith(`${server.url}/context`) && posts.push(request));
  const cookies = async () => (await context.cookies("http://localhost")).map(({ name }) => name).sort();
  const open = () => shop.open("", { attributes: "data-wait-for-consent" });

  await open();
  expect(await page.evaluate(() => portrait.track("waited"))).toBe(false);
  expect([await shop.context(), posts, await cookies()]).toEqual([undefined, [], []]);
  await page.evaluate(() => portrait.allow());
  expect((await shop.context()).consents[`${shop.scope}/tracking`].status).toBe("GRANTED");

  await open();
  await shop.context();
  await page.evaluate(() => portrait.deny());
  const events = await shop.expectEvents("view /", "waited", "modifyConsent", "view /", "modifyConsent");
  expect(events.at(-1).properties.consent.status).toBe("DENIED");

  posts.length = 0;
  await shop.open();
  expect(await page.evaluate(() => portrait.track("refused"))).toBe(false);
  expect([posts, await cookies()]).toEqual([[], ["portrait-tracking"]]);
});

test("a page follows the visitor's segments, and falls back when it cannot know them", async ({ page, shop, api }) => {
  await api.post("/cxs/segments", { metadata: { id: "buyers", name: "Buyers" }, condition: did("purchase") });
  const inSegment = condition("profileSegmentCondition", { segments: ["buyers"] });
  const banner = {
    id: "banner",
    strategyOptions: { fallback: "hello" },
    contents: [{ id: "thanks", filters: [{ condition: inSegment }] }],
  };
  const choose = () => page.evaluate((personalization) => portrait.personalize(personalization), banner);
  await shop.open('<style>html:not([data-portrait-segments~="buyers"]) p { display: none }</style><p>For buyers</p>');
  expect(await choose()).toBe("hello");
  await expect(page.getByText("For buyers")).toBeHidden();

  expect(await page.evaluate(() => portrait.track("purchase", { total: 12 }))).toBe(true);
  await expect(page.getByText("For buyers")).toBeVisible();
  expect(await choose()).toBe("thanks");
  expect(await page.evaluate(() => portrait.track("login"))).toBe(false);

  await page.route("**/context.json", (route) =>
    route.fulfill({
      status: 429,
      headers: {
        "Access-Control-Allow-Origin": new URL(page.url()).origin,
        "Access-Control-Allow-Credentials": "true",
      },
    }),
  );
  expect(await choose()).toBe("hello");
});

test("a robot is not tracked, except on the developer's own computer", async ({ shop }) => {
  // The browser itself resolves names under localhost to the loopback address.
  await shop.open("", { host: "shop.localhost" });
  expect(await shop.context()).toBeUndefined();
  await shop.open();
  await shop.expectEvents("view /");
});
