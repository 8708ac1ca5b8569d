import { afterAll, beforeEach, expect, test } from "vitest";
import { openTestPortrait } from "@/test/portrait";
import { startMailReceiver } from "@/test/receivers";
import { attempt, sendNow } from "./send";

const REPLIES = { "unknown@example.com": 550, "full@example.com": 452 };

const receiver = await startMailReceiver({
  onAuth: ({ username, password }, _session, done) => done(null, password === "p@ss" ? { user: username } : {}),
  onRcptTo: ({ address }, _session, done) =>
    done(REPLIES[address] && Object.assign(new Error("No"), { responseCode: REPLIES[address] })),
});
const smtpUrl = receiver.url.replace("//", "//shop:p%40ss@");
const { portrait, clock, close } = await openTestPortrait({
  settings: { mail: { smtpUrl, from: "Shop <hello@example.com>" } },
});
afterAll(receiver.close);
afterAll(close);
beforeEach(() => void receiver.mails.splice(0));

const mail = (changes = {}) => ({
  channel: "mail",
  to: "ada@example.com",
  subject: "Welcome",
  html: "<p>Hi</p>",
  ...changes,
});
const withMail = (settings) => ({ ...portrait, settings: { ...portrait.settings, mail: settings } });

test("a mail reaches its recipients, with the same Message-ID on every try", async () => {
  const sending = { id: "d1", message: mail({ cc: "Bob <bob@example.com>", bcc: "audit@example.com" }) };
  expect(await attempt(portrait, sending)).toMatchObject({ result: "delivered", code: 250 });
  await attempt(portrait, sending);

  expect(receiver.mails).toHaveLength(2);
  for (const { user, recipients, source } of receiver.mails) {
    expect([user, recipients]).toEqual(["shop", ["ada@example.com", "bob@example.com", "audit@example.com"]]);
    expect(source.split("\r\n")).toEqual(
      expect.arrayContaining(["From: Shop <hello@example.com>", "Message-ID: <d1@example.com>", "<p>Hi</p>"]),
    );
    expect(source).not.toContain("audit@");
  }
});

test("text from a profile cannot add a header or a mailing list", async () => {
  const injected = "\r\nBcc: eve@example.com";
  const crowd = Array.from({ length: 11 }, (_, index) => `${index}@example.com`).join();
  for (const to of [`ada@example.com${injected}`, crowd, "Ada"]) {
    expect(await sendNow(portrait, mail({ to }))).toMatchObject({ result: "refused" });
  }
  await sendNow(portrait, mail({ subject: `Hi${injected}` }));
  expect(receiver.mails).toMatchObject([{ recipients: ["ada@example.com"] }]);
  expect(receiver.mails[0].source).toContain("Subject: Hi Bcc: eve@example.com\r\n");
});

test("an unknown mailbox is final; a full one or a wrong password is worth another try", async () => {
  expect(await sendNow(portrait, mail({ to: "unknown@example.com" }))).toMatchObject({ result: "refused", code: 550 });
  expect(await sendNow(portrait, mail({ to: "full@example.com" }))).toMatchObject({ result: "failed", code: 452 });
  const wrongPassword = withMail({ smtpUrl: smtpUrl.replace("p%40ss", "old"), from: "hello@example.com" });
  expect(await sendNow(wrongPassword, mail())).toMatchObject({ result: "failed", code: 535 });
});

test("what is missing is named", async () => {
  expect((await sendNow(withMail(undefined), mail())).detail).toContain("PORTRAIT_SMTP_URL");
  expect((await sendNow(withMail({ smtpUrl }), mail())).detail).toContain("PORTRAIT_MAIL_FROM");
  expect(await sendNow(portrait, mail({ to: "" }))).toMatchObject({ result: "skipped" });
});

test("a mail server that never greets is given up", async () => {
  const silent = await startMailReceiver({ onConnect: () => {} });
  const sender = withMail({ smtpUrl: silent.url, from: "hello@example.com" });
  expect(await attempt(sender, { id: "d1", message: mail(), timeoutMs: 50 })).toMatchObject({ result: "failed" });
  silent.close();
});

test("a required consent is checked at the moment of sending", async () => {
  const revokeDate = new Date(clock.now() + 1000).toISOString();
  const consents = { "shop/news": { status: "GRANTED", revokeDate }, "shop/offers": { status: "DENIED" } };
  await portrait.db.prisma.profile.create({ data: { id: "ada", consents } });
  const resultFor = async (requiredConsent, profileId = "ada") =>
    (await attempt(portrait, { id: "d1", profileId, message: mail({ requiredConsent }) })).result;

  expect(await resultFor("shop/news")).toBe("delivered");
  expect(await resultFor("shop/offers")).toBe("skipped");
  expect(await resultFor("shop/news", "erased")).toBe("skipped");
  clock.advance({ seconds: 1 });
  expect(await resultFor("shop/news")).toBe("skipped");
  expect(receiver.mails).toHaveLength(1);
});
