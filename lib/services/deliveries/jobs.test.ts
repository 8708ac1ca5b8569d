import { expect, onTestFinished, test } from "vitest";
import { startMailReceiver, startWebhookReceiver } from "@/test/receivers";
import { action, event, openShop } from "@/test/shop";
import { startJob } from "../jobs/job";
import { deliveryJobs } from "./jobs";
import { sendDue } from "./queue";

const ON_PURCHASE = { type: "eventTypeCondition", parameterValues: { eventTypeId: "purchase" } };

async function shopThatThanksBuyers() {
  const [hooks, smtp] = [await startWebhookReceiver(), await startMailReceiver()];
  onTestFinished(hooks.close);
  onTestFinished(smtp.close);
  const shop = await openShop({
    settings: { webhookAllowedAddresses: ["127.0.0.1"], mail: { smtpUrl: smtp.url, from: "hello@example.com" } },
  });
  await shop.saveRule("thanks", ON_PURCHASE, [
    action("webhookAction", { url: hooks.url }),
    action("sendMailAction", { subject: "Thank you", template: "Enjoy", requiredConsent: "shop/news" }),
  ]);
  const setConsent = (status) =>
    shop.saveProfile(
      "ada",
      { email: "ada@example.com" },
      { consents: { "shop/news": { scope: "shop", typeIdentifier: "news", status } } },
    );
  await setConsent("GRANTED");
  const counts = async () =>
    (await (await shop.app.request("/api/deliveries?ruleId=thanks", { headers: shop.adminHeaders })).json()).counts;
  return { shop, hooks, smtp, setConsent, counts };
}

test("a purchase wakes the job, which calls the rule's webhook and sends its mail", async () => {
  const { shop, hooks, smtp, counts } = await shopThatThanksBuyers();
  onTestFinished(startJob(shop.portrait, { ...deliveryJobs[0], everyMs: 3_600_000 }));
  await shop.track("ada", event("purchase", { total: 12 }));

  await expect.poll(counts, { timeout: 20_000 }).toMatchObject({ delivered: 2 });
  expect(hooks.requests.map(({ body }) => JSON.parse(body))).toMatchObject([{ event: { properties: { total: 12 } } }]);
  expect(smtp.mails).toMatchObject([{ recipients: ["ada@example.com"] }]);
});

test("a mail is skipped when its consent is withdrawn while it waits", async () => {
  const { shop, smtp, setConsent, counts } = await shopThatThanksBuyers();
  await shop.track("ada", event("purchase"));
  await setConsent("DENIED");
  await sendDue(shop.portrait, new AbortController().signal);

  expect(await counts()).toMatchObject({ delivered: 1, skipped: 1 });
  expect(smtp.mails).toEqual([]);
});
