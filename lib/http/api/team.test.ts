import { expect, onTestFinished, test, vi } from "vitest";
import { resetPassword } from "@/lib/services/accounts/passwords";
import { openPortrait } from "@/lib/services/portrait";
import { startMailReceiver } from "@/test/receivers";
import { openTeam, PASSWORD } from "@/test/team";
import { createApp } from "../app";

const tokenOf = (url) => new URL(url).searchParams.get("token");
const linkIn = ({ source }) =>
  source
    .replace(/=\r\n/g, "")
    .replaceAll("=3D", "=")
    .match(/href="(.+?)"/)[1];

async function mailServer(options = {}) {
  const receiver = await startMailReceiver(options);
  onTestFinished(receiver.close);
  const port = Number(new URL(receiver.url).port);
  return { ...receiver, settings: { host: "127.0.0.1", port, security: "none", sender: "Shop <hello@example.com>" } };
}

test("an invitation makes one account with its role, and only while it stands", async () => {
  const { admin, anyone, addMember, clock, portrait, audit } = await openTeam();
  await addMember("Ada", "administrator");
  const invite = async (email, role = "viewer") => (await admin("POST /api/team/invitations", { email, role })).body;
  const join = ({ url }, username) => anyone("POST /api/join", { token: tokenOf(url), username, password: PASSWORD });

  const replaced = await invite("grace@example.com");
  const link = await invite(" Grace@Example.com", "marketer");
  expect(JSON.stringify(await portrait.db.prisma.accountLink.findMany())).not.toContain(tokenOf(link.url));
  expect((await join(replaced, "Grace")).status).toBe(404);
  expect((await anyone("POST /api/reset-password", { token: tokenOf(link.url), password: PASSWORD })).status).toBe(404);
  expect((await join(link, "ADA")).body).toMatchObject({ field: "username" });

  const answers = await Promise.all([join(link, "Grace"), join(link, "grace")]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404]);
  const { body: account } = await answers.find(({ status }) => status === 200).signedIn("GET /api/account");
  expect(account).toMatchObject({ role: "marketer", email: "grace@example.com" });
  expect(await invite("grace@example.com")).toMatchObject({ field: "email" });

  const [withdrawn, expired] = [await invite("a@example.com"), await invite("b@example.com")];
  await admin(`DELETE /api/team/invitations/${withdrawn.id}`);
  expect((await join(withdrawn, "a")).status).toBe(404);
  expect((await admin("GET /api/team/invitations")).body).toMatchObject([{ email: "b@example.com" }]);
  clock.advance({ days: 7 });
  expect((await join(expired, "b")).status).toBe(404);
  expect(await audit("?search=joined")).toEqual([`${account.name}: Joined the team (As marketer, invited by admin)`]);
});

test("a new role or a removal holds at once, in every process, and ends the links that the member made", async () => {
  const { admin, anyone, addMember, signIn, withPassword, portrait, clock } = await openTeam();
  const [ada, bob] = [await addMember("ada", "administrator"), await addMember("bob", "administrator")];
  const other = await openPortrait({ db: portrait.db, log: portrait.log, settings: portrait.settings, clock });
  onTestFinished(() => other.close());
  const headers = { Authorization: `Basic ${btoa(`bob:${PASSWORD}`)}` };
  const elsewhere = async () => (await createApp(other).request("/api/keys", { headers })).status;
  const asBob = [await signIn("bob"), withPassword("bob")];
  const statuses = () => Promise.all(asBob.map(async (call) => (await call("GET /api/keys")).status));
  const wayBack = (await asBob[0](`POST /api/team/members/${ada.id}/reset-link`)).body;
  expect([...(await statuses()), await elsewhere()]).toEqual([200, 200, 200]);

  await admin(`PATCH /api/team/members/${bob.id}`, { role: "viewer" });
  expect(await statuses()).toEqual([403, 403]);
  await expect.poll(elsewhere, { timeout: 10_000 }).toBe(403);
  expect((await anyone(`GET /api/reset-password?token=${tokenOf(wayBack.url)}`)).status).toBe(404);

  await admin(`DELETE /api/team/members/${bob.id}`);
  expect(await statuses()).toEqual([401, 401]);
});

test("one administrator always remains", async () => {
  const { admin, addMember } = await openTeam();
  const both = [await addMember("ada", "administrator"), await addMember("bob", "administrator")];
  const answers = await Promise.all(both.map(({ id }) => admin(`DELETE /api/team/members/${id}`)));
  expect(answers.map(({ status }) => status).sort()).toEqual([204, 409]);
  const [last] = (await admin("GET /api/team/members")).body;
  expect((await admin(`PATCH /api/team/members/${last.id}`, { role: "marketer" })).status).toBe(409);
});

test("changing a password needs the old one, and signs the other browsers out", async () => {
  const { admin, addMember, signIn, withPassword, portrait } = await openTeam();
  await addMember("ada", "viewer");
  const [here, there, script] = [await signIn("ada"), await signIn("ada"), withPassword("ada")];
  await script("GET /api/account");
  const change = (call, currentPassword) =>
    call("PUT /api/account/password", { currentPassword, password: "new one!" });

  expect((await change(here, "a guess")).body).toMatchObject({ field: "currentPassword" });
  expect((await change(admin, PASSWORD)).status).toBe(400);
  const { signedIn } = await change(here, PASSWORD);
  const statusOf = async (call) => (await call("GET /api/account")).status;
  expect(await Promise.all([signedIn, there, script].map(statusOf))).toEqual([200, 401, 401]);

  await resetPassword(portrait, "ADA", "the operator's", "Command line");
  expect(await Promise.all([signedIn, withPassword("ada", "the operator's")].map(statusOf))).toEqual([401, 200]);
});

test("a forgotten password is mailed a link to where its owner signs in, whatever host the request names", async () => {
  const { admin, anyone, addMember, signIn, clock } = await openTeam();
  const { settings, mails } = await mailServer();
  await addMember("ada", "viewer");
  const before = await signIn("ada", { "X-Forwarded-Proto": "https", "X-Forwarded-Host": "portrait.example" });
  await before("PUT /api/account/email", { email: "ada@example.com", currentPassword: PASSWORD });
  expect((await anyone("GET /api/forgot-password")).body).toEqual({ canMail: false });
  await admin("PUT /api/mail", settings);

  const ask = (username) => anyone("POST /api/forgot-password", { username }, { "X-Forwarded-Host": "other.example" });
  for (const name of ["nobody", "ADA@example.com", "ada"]) expect((await ask(name)).status).toBe(204);
  await vi.waitUntil(() => mails.length > 0, 10_000);
  const link = linkIn(mails[0]);
  expect(link).toMatch(/^https:\/\/portrait\.example\/reset-password\?token=/);

  clock.advance({ minutes: 59 });
  const reset = () => anyone("POST /api/reset-password", { token: tokenOf(link), password: "remembered" });
  expect((await (await reset()).signedIn("GET /api/account")).body).toMatchObject({ name: "ada" });
  expect((await reset()).status).toBe(404);
  expect((await before("GET /api/account")).status).toBe(401);
  expect(mails.map(({ recipients }) => recipients)).toEqual([["ada@example.com"]]);
});

test("the mail server's password is used, never shown, and never sent to another server", async () => {
  const { admin } = await openTeam();
  const { settings, mails } = await mailServer({
    onAuth: ({ username, password }, _session, done) => done(null, { user: `${username}:${password}` }),
  });
  await admin("PUT /api/mail", { ...settings, username: "shop", password: "s3cret/#" });
  const saved = await admin("PUT /api/mail", { ...settings, username: "shop", sender: "new@example.com" });
  expect(saved.body).toMatchObject({ source: "app", hasPassword: true, sender: "new@example.com" });
  expect(JSON.stringify([saved.body, (await admin("GET /api/audit")).body])).not.toContain("s3cret");

  const invited = await admin("POST /api/team/invitations", { email: "grace@example.com", role: "viewer" });
  expect([invited.body.mail.isSent, mails[0].user, linkIn(mails[0])]).toEqual([
    true,
    "shop:s3cret/#",
    invited.body.url,
  ]);

  const moved = await admin("PUT /api/mail", { ...settings, username: "shop", host: "localhost" });
  expect(moved.body).toMatchObject({ field: "password" });
  await admin("PUT /api/mail", { ...settings, security: "starttls" });
  expect((await admin("POST /api/mail/test", { to: "grace@example.com" })).body.result).toBe("failed");
  expect(mails).toHaveLength(1);
});
