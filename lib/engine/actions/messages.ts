import { anything, boolean, choice, required, text, withDefault } from "@/lib/conditions/parameters";
import { valueAt } from "@/lib/conditions/path";
import { plainText } from "@/lib/conditions/values";
import { InputError } from "@/lib/model/errors";
import { isObject } from "@/lib/model/json";
import { effectiveConsents } from "@/lib/model/profile";
import { type ActionContext, defineAction, template } from "./action-type";
import { increased } from "./set-property";

const line = (label: string, help?: string) => template("line", text({ label, help }));

function isGranted({ profile, visit }: ActionContext, key: string): boolean {
  const { now, timeZone } = visit.draft.moment;
  return valueAt(effectiveConsents(profile.consents, now, timeZone), [key, "status"]) === "GRANTED";
}

/** Addresses that come from people's data: one of them must not turn into a list of recipients. */
function recipients(resolved: string | undefined, written: unknown): string | undefined {
  const countOf = (addresses: unknown) => String(addresses).split(/[,;]/).length;
  if (resolved && countOf(resolved) > countOf(written)) throw new Error(`"${resolved}" is not a single address`);
  return resolved;
}

/** A message without any is plain text, whose line breaks HTML would drop. */
const HAS_TAGS = /<[a-z!]/i;

export const sendMail = defineAction({
  id: "sendMailAction",
  name: "Send a mail",
  sentence: "Mail {subject}[ to {to}]",
  parameters: {
    from: line("From", "The mail server's own sender if left empty"),
    to: line("To", "The person's email if left empty"),
    cc: line("Cc"),
    bcc: line("Bcc"),
    subject: required(line("A subject")),
    template: template("html", required(text({ label: "A message", multiline: true }))),
    requiredConsent: text({ label: "Only with the consent", help: "Its key, such as shop/newsletter" }),
    notificationType: withDefault(text({ label: "Kind of notification" }), "default"),
    notificationTypeId: text({ label: "Name of the notification", help: "The subject if left empty" }),
    notifyOncePerProfile: withDefault(boolean({ label: "Only once for each person" }), false),
  },
  run(values, context, { written }) {
    const { from, subject, requiredConsent, notificationType, notificationTypeId } = values;
    const counter = [
      "systemProperties",
      "notificationAck",
      notificationType,
      notificationTypeId ?? String(written.subject),
    ];
    if (values.notifyOncePerProfile && valueAt(context.profile, counter)) return;
    if (requiredConsent && !isGranted(context, requiredConsent)) return;

    const to = recipients(written.to ? values.to : plainText(context.profile.properties.email), written.to);
    if (!to) throw new Error("There is no address to send the mail to");
    const [cc, bcc] = [recipients(values.cc, written.cc), recipients(values.bcc, written.bcc)];
    const html = HAS_TAGS.test(String(written.template))
      ? values.template
      : values.template.replace(/\r?\n/g, "<br>\n");
    context.change("profile", counter, (count) => increased(count, 1));
    context.send({ channel: "mail", from, to, cc, bcc, subject, html, requiredConsent });
  },
});

/** The host is written out, so that no visitor's data can choose whom the server calls. */
const FIXED_ORIGIN = /^https?:\/\/[^/?#$\\\s]+(?=$|[/?#])/i;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

function defaultBody({ ruleId, event, profile, properties }: ActionContext) {
  const { itemId, segments, scores, consents } = profile;
  const shown = Object.entries(profile.properties).filter(([name]) => !properties.concealed.has(name));
  const target = event.target?.itemType === "profile" ? { itemId, itemType: "profile" } : event.target;
  return {
    ruleId,
    event: { ...event, target },
    profile: { itemId, properties: Object.fromEntries(shown), segments, scores, consents },
  };
}

export const callWebhook = defineAction({
  id: "webhookAction",
  name: "Call a webhook",
  description: "Sends a signed request to another system, and tries again if it fails.",
  sentence: "Call {url}",
  parameters: {
    url: template("url", required(text({ label: "An address" }))),
    method: withDefault(choice(["POST", "PUT", "PATCH"], { label: "Method" }), "POST"),
    headers: template("line", anything({ label: "Headers" })),
    body: template(
      "json",
      anything({ label: "Body", help: "The event and the profile if left empty", multiline: true }),
    ),
    secret: text({ label: "Signing secret", help: "The installation's own if left empty" }),
  },
  check(_known, { url, headers }) {
    const origin = FIXED_ORIGIN.exec(String(url))?.[0];
    if (!origin || !URL.canParse(origin)) {
      throw InputError.at(["url"], "Enter an address that starts with https:// or http:// and a fixed host name");
    }
    if (headers != null && !(isObject(headers) && Object.keys(headers).every((name) => HEADER_NAME.test(name)))) {
      throw InputError.at(["headers"], "Expected an object of header names and values");
    }
  },
  run({ url, method, headers, body, secret }, context, { written }) {
    const content = written.body == null || written.body === "" ? defaultBody(context) : (body ?? null);
    context.send({
      channel: "webhook",
      url,
      method,
      headers: Object.fromEntries(Object.entries(headers ?? {}).map(([name, value]) => [name, plainText(value) ?? ""])),
      body: typeof content === "string" ? content : JSON.stringify(content),
      secret,
    });
  },
});
