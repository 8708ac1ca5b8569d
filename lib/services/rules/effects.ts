import { dequal } from "dequal";
import { formatPath } from "@/lib/conditions/path";
import type { ActionContext } from "@/lib/engine/actions/action-type";
import type { CompiledAction } from "@/lib/engine/actions/compile";
import { changesTo } from "@/lib/engine/changes";
import type { Message } from "@/lib/model/delivery";
import { messageOf } from "@/lib/model/errors";
import type { Change } from "@/lib/model/records";

/** One thing that a rule would do to a person. */
export type Effect =
  | ({ kind: "change" } & Change)
  | { kind: "kept"; on: Change["on"]; path: string; value: unknown }
  | { kind: "message"; channel: "mail" | "webhook"; to: string }
  | { kind: "event"; eventType: string }
  | { kind: "merge" }
  | { kind: "membership"; segmentId: string; joined: boolean }
  | { kind: "failure"; index: number; message: string };

/** Portrait's own notes, which are no news to the reader. */
export const withoutBookkeeping = (changes: Change[]) =>
  changes.filter(({ path }) => !path.startsWith("systemProperties.notificationAck"));

export const messageEffect = (message: Message): Effect => ({
  kind: "message",
  channel: message.channel,
  to: message.channel === "mail" ? message.to : new URL(message.url).host,
});

function watching(context: ActionContext, effects: Effect[]): ActionContext {
  const watchers: Pick<ActionContext, "change" | "send" | "raise"> = {
    change: (on, path, change) =>
      context.change(on, path, (value) => {
        const next = change(value);
        if (value != null && dequal(next, value)) effects.push({ kind: "kept", on, path: formatPath(path), value });
        return next;
      }),
    send(message) {
      effects.push(messageEffect(message));
      context.send(message);
    },
    raise(event) {
      effects.push({ kind: "event", eventType: event.eventType });
      return context.raise(event);
    },
  };
  // The context's profile and session are getters, which a copy would freeze.
  return Object.assign(Object.create(context), watchers);
}

/** The same action, which also reports what each run of it did. */
export function observed(action: CompiledAction, index: number, report: (effects: Effect[]) => void): CompiledAction {
  return {
    type: action.type,
    *run(context) {
      const { profile, session, visit } = context;
      const merges = visit.draft.identityChanges.length;
      const effects: Effect[] = [];
      try {
        yield* action.run(watching(context, effects));
      } catch (error) {
        effects.push({ kind: "failure", index, message: messageOf(error) });
        throw error;
      } finally {
        const isMerged = visit.draft.identityChanges.length > merges;
        const changes =
          isMerged || context.profile.itemId !== profile.itemId
            ? []
            : [...changesTo("profile", profile, context.profile), ...changesTo("session", session, context.session)];
        if (isMerged) effects.push({ kind: "merge" });
        const shown = withoutBookkeeping(changes);
        report([...shown.map((change): Effect => ({ kind: "change", ...change })), ...effects]);
      }
    },
  };
}

export const isDeed = ({ kind }: Effect) => kind !== "kept" && kind !== "failure";

export type Counted = Effect & { times: number };

/** Many runs in short: each value from before the first to after the last, and how often the rest happened. */
export function summarise(effects: Effect[]): Counted[] {
  const summary = new Map<string, Counted>();
  for (const effect of effects) {
    const key = "path" in effect ? `${effect.on} ${effect.path}` : JSON.stringify(effect);
    const earlier = summary.get(key);
    if (earlier?.kind === "change" && effect.kind === "kept") continue;
    const before = earlier?.kind === "change" ? { from: earlier.from } : {};
    summary.set(key, { ...effect, ...before, times: (earlier?.times ?? 0) + 1 });
  }
  return [...summary.values()];
}
