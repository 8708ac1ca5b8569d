import { parse } from "csv-parse/sync";
import { pino } from "pino";
import { afterAll, expect, test } from "vitest";
import { formatPath } from "@/lib/conditions/path";
import { attempt } from "@/lib/services/deliveries/send";
import { openTestPortrait } from "@/test/portrait";
import { startMailReceiver, startWebhookReceiver } from "@/test/receivers";
import { action, event, PEER_KEY, shopOn } from "@/test/shop";
import { AWKWARD_TEXTS } from "@/test/texts";

const [smtp, receiver] = [await startMailReceiver(), await startWebhookReceiver()];
const lines = [];
const shop = shopOn(
  await openTestPortrait({
    log: pino({ level: "debug" }, { write: (line) => lines.push(line) }),
    settings: {
      peerKey: PEER_KEY,
      mail: { smtpUrl: smtp.url, from: "shop@example.com" },
      webhookAllowedAddresses: ["127.0.0.1"],
    },
  }),
);
afterAll(async () => {
  smtp.close();
  receiver.close();
  await shop.close();
});

const ask = (path, body = undefined) =>
  shop.app.request(path, { method: body ? "POST" : "GET", body: JSON.stringify(body), headers: shop.adminHeaders });
const json = async (path, body = undefined) => (await ask(path, body)).json();

// biome-ignore lint/suspicious/noTemplateCurlyInString: Portrait's own placeholder
const NOTE = "${profileProperty::note}";
await shop.saveRule("tell", { type: "eventTypeCondition", parameterValues: { eventTypeId: "form" } }, [
  action("copyPropertiesAction"),
  action("sendMailAction", { to: "team@example.com", subject: `From ${NOTE}`, template: `<p>${NOTE}</p>` }),
  action("webhookAction", {
    url: `${receiver.url}/hook?note=${NOTE}`,
    headers: { "X-Note": NOTE },
    body: `{"note": "${NOTE}"}`,
  }),
]);

/** Each text is a visitor's value, and the name of another of their properties. */
const people = AWKWARD_TEXTS.map((text, index) => ({ id: `person-${index}`, text }));
for (const { id, text } of people) await shop.track(id, event("form", { note: text, [text]: 1 }));

test("in queries, as a value, as a property's name and as a search", async () => {
  const matching = async (parameterValues) => {
    const { list } = await json("/cxs/profiles/search", {
      condition: { type: "profilePropertyCondition", parameterValues },
    });
    return list.map(({ itemId, properties }) => ({ id: itemId, text: properties.note }));
  };
  for (const person of people) {
    const { text } = person;
    const byName = { propertyName: formatPath(["properties", text]), comparisonOperator: "exists" };
    expect(await matching(byName)).toEqual([person]);
    if (!text.startsWith("script::")) {
      const byValue = { propertyName: "properties.note", comparisonOperator: "contains", propertyValue: text };
      expect(await matching(byValue)).toEqual([person]);
    }
    expect((await ask("/api/profiles/search", { search: text })).status).toBe(200);
  }
  expect(await json("/cxs/profiles/count")).toBe(people.length);
});

test("in CSV, where no cell starts a formula or a row of its own", async () => {
  for (const [path, delimiter] of [
    ["/api/exports/profiles", ","],
    ["/api/exports/events", ","],
    ["/cxs/profiles/export", ";"],
  ]) {
    const rows = parse(await (await ask(path, { limit: 100 })).text(), { delimiter, bom: true });
    expect([path, rows.length]).toEqual([path, people.length + 1]);
    expect(rows.flat().filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
    expect(rows.flat()).toEqual(expect.arrayContaining(["'=SUM(1,2)", "'@A1+1;-2"]));
  }
});

test("in mail and webhooks, where it adds no markup, header, recipient or field", async () => {
  const deliveries = await shop.portrait.db.prisma.delivery.findMany();
  await Promise.all(deliveries.map(({ id, message }) => attempt(shop.portrait, { id, message })));

  expect(smtp.mails.map(({ recipients }) => recipients)).toEqual(people.map(() => ["team@example.com"]));
  for (const { source } of smtp.mails) {
    const bodyStart = source.indexOf("\r\n\r\n");
    expect(source.slice(0, bodyStart)).not.toMatch(/^(Bcc|X-Added):/im);
    expect(source.slice(bodyStart).match(/</g)).toHaveLength(2);
  }

  const received = receiver.requests.map(({ path, headers, body }) => {
    expect(Object.keys(headers)).not.toContain("x-added");
    const query = Object.fromEntries(new URL(path, receiver.url).searchParams);
    expect(query).toEqual(JSON.parse(body));
    return query.note;
  });
  expect(received.sort()).toEqual(AWKWARD_TEXTS.toSorted());
});

test("in a script's answer and in the log", async () => {
  for (const { id, text } of people) {
    const response = await shop.post("/context.js", { profileId: id, requiredProfileProperties: ["note"] });
    const [, assignment, ...rest] = (await response.text()).split("\n");
    expect([assignment.includes("<"), rest]).toEqual([false, [""]]);
    expect(JSON.parse(assignment.slice("var cxs = ".length, -1)).profileProperties).toEqual({ note: text });
  }

  lines.length = 0;
  shop.portrait.keepRunning(Promise.reject(new Error(AWKWARD_TEXTS.join(""))));
  await expect.poll(() => lines.length).toBe(1);
  expect([lines[0].split("\n").length, JSON.parse(lines[0]).err.message]).toEqual([2, AWKWARD_TEXTS.join("")]);
});
