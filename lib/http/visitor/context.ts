import type { Context } from "hono";
import { type ContextResponse, collectorRequest, contextRequest } from "@/lib/model/context";
import { InputError, parseInput } from "@/lib/model/errors";
import { collectEvents } from "@/lib/services/tracking/collect";
import { personaContext, visitorContext } from "@/lib/services/tracking/context";
import type { Env } from "../routes";
import { admit } from "./admit";
import { callerOf, payloadOf, setProfileCookie } from "./caller";

async function contextOf(c: Context<Env>): Promise<ContextResponse> {
  const [payload, caller] = [await payloadOf(c), await callerOf(c)];
  const request = parseInput(contextRequest, payload ?? {});
  admit(c, caller, request);
  const forPersona = await personaContext(c.get("portrait"), request, caller);
  const response = forPersona ?? (await visitorContext(c.get("portrait"), request, caller));
  if (!forPersona) setProfileCookie(c, response.profileId);
  return payload === undefined ? { profileId: response.profileId, sessionId: response.sessionId } : response;
}

export const contextJson = async (c: Context<Env>) => c.json(await contextOf(c));

export async function contextScript(c: Context<Env>) {
  const context = JSON.stringify(await contextOf(c)).replaceAll("<", "\\u003c");
  const script = `window.digitalData = window.digitalData || {};\nvar cxs = ${context};\n`;
  return c.body(script, 200, { "Content-Type": "text/javascript; charset=utf-8" });
}

export async function eventCollector(c: Context<Env>) {
  const payload = await payloadOf(c);
  if (payload === undefined) throw InputError.at(["events"], "Send at least one event");
  const [request, caller] = [parseInput(collectorRequest, payload), await callerOf(c)];
  admit(c, caller, request);
  const { profileId, updated } = await collectEvents(c.get("portrait"), request, caller);
  setProfileCookie(c, profileId);
  return c.json({ updated });
}
