import { z } from "zod";
import { nameOfPath } from "@/lib/conditions/vocabulary";
import { eventType } from "@/lib/conditions/wire";
import { eventOf } from "@/lib/engine/cascade";
import type { Action } from "@/lib/model/condition";
import type { Message } from "@/lib/model/delivery";
import { InputError } from "@/lib/model/errors";
import { identifier } from "@/lib/model/item";
import { properties } from "@/lib/model/json";
import { mailServerOf } from "../deliveries/mail-settings";
import { sendNow } from "../deliveries/send";
import type { Portrait } from "../portrait";
import { rehearse } from "../writes/rehearse";
import { parseDraftRule } from "./draft-rule";
import { eventFromFields, exampleFields } from "./example";
import { Stage } from "./stage";
import { visitBy } from "./trial";

const EXAMPLE_PERSON = { firstName: "Ada", lastName: "Example", email: "ada@example.com" };

const oneAction = z.object({ rule: properties, index: z.int().min(0) });
export const previewRequest = oneAction.extend({ profileId: identifier.optional() });
export const testRequest = oneAction.extend({ to: z.email("Enter one mail address").optional() });

/** A mail that is only looked at, or sent to its author, is not held back for the person's sake. */
function unconditional(action: Action, to: string | undefined): Action {
  if (action.type !== "sendMailAction") return action;
  const { requiredConsent: _consent, notifyOncePerProfile: _once, ...values } = action.parameterValues;
  return { ...action, parameterValues: to ? { ...values, to, cc: undefined, bcc: undefined } : values };
}

/** The message that one action of a rule would send on a made-up event, for a stored or a made-up person. */
async function compose(
  portrait: Portrait,
  request: z.output<typeof previewRequest> & { to?: string },
): Promise<Message> {
  const rule = parseDraftRule(request.rule);
  const action = rule.actions[request.index];
  if (!action) throw InputError.at(["index"], "The rule has no action there");
  const catalog = await portrait.catalog.latest();
  const fields = Object.entries(exampleFields(rule, catalog)).map(([path, value]) => [path, value || nameOfPath(path)]);
  const input = eventFromFields(Object.fromEntries(fields));
  const alone = parseDraftRule({
    itemId: rule.itemId,
    condition: eventType(input.eventType),
    actions: [unconditional(action, request.to)],
  });
  const stage = new Stage(alone, catalog, { now: portrait.clock.now(), timeZone: catalog.timeZone });
  const { effects } = await rehearse(portrait.db, stage.draft, stage.catalog, function* (draft) {
    const visit = yield* visitBy(draft, request.profileId, EXAMPLE_PERSON);
    return yield* stage.play(visit, eventOf(visit, input));
  });
  const [delivery] = stage.draft.deliveries;
  if (delivery) return delivery.message;
  throw InputError.at([], effects.find((effect) => effect.kind === "failure")?.message ?? "This action sends nothing");
}

export async function previewMail(portrait: Portrait, request: z.output<typeof previewRequest>) {
  const message = await compose(portrait, request);
  if (message.channel !== "mail") throw InputError.at(["index"], "Only a mail has a preview");
  return { ...message, from: message.from ?? (await mailServerOf(portrait))?.from };
}

/** A test is always about a made-up person, so that it gives away nobody's data and reaches no customer. */
export async function sendTest(portrait: Portrait, request: z.output<typeof testRequest>) {
  const message = await compose(portrait, request);
  if (message.channel === "mail" && !request.to) throw InputError.at(["to"], "Enter the address to send the test to");
  return sendNow(portrait, message);
}
