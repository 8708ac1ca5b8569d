import {
  describeParameters,
  type Parameter,
  type ParameterInfo,
  type Parameters,
  type ValuesOf,
} from "@/lib/conditions/parameters";
import type { Path } from "@/lib/conditions/path";
import type { Message } from "@/lib/model/delivery";
import type { Event, EventInput } from "@/lib/model/event";
import type { Properties } from "@/lib/model/json";
import type { Profile } from "@/lib/model/profile";
import type { Session } from "@/lib/model/session";
import type { ProfileProperties } from "../catalog/profile-properties";
import type { Person } from "../person";
import type { Step } from "../questions";
import type { Visit } from "../visit";

/** What an action may read. It always shows what earlier actions wrote. */
export interface ActionSubject {
  readonly event: Event;
  readonly profile: Profile;
  readonly session?: Session;
}

export interface ActionContext extends ActionSubject {
  readonly ruleId: string;
  readonly visit: Visit;
  readonly properties: ProfileProperties;
  /** Changes the value at a path of the profile or the session; undefined deletes it. With no session, does nothing. */
  change(on: "profile" | "session", path: Path, change: (current: unknown) => unknown): void;
  /** Queues a mail or a webhook call. It is sent once the event is stored. */
  send(message: Message): void;
  /** Processes a child event at once, with this event as its source. */
  raise(event: Pick<EventInput, "eventType"> & Partial<EventInput>): Step;
  /** Brings segments and scores up to date. */
  classify(): Step;
  /** Lets the rules hear of a change made to someone other than the visitor. */
  announce(person: Person): Step;
}

/** How the text that a resolver inserts into a parameter is made harmless there. */
export type Escaping = "html" | "json" | "url" | "line";

export interface ActionParameter<Value = unknown> extends Parameter<Value> {
  /** Makes the parameter a template, which also takes placeholders like `$profile.properties.firstName$`. */
  escaping?: Escaping;
}

export const template = <Value>(escaping: Escaping, parameter: Parameter<Value>): ActionParameter<Value> => ({
  ...parameter,
  escaping,
});

/** What an editor needs to draw an action's form. Plain data. */
export interface ActionTypeInfo {
  id: string;
  name: string;
  description?: string;
  /** As for condition types: `{name}` stands for a parameter, and a part in [brackets] needs its parameter set. */
  sentence: string;
  parameters: Record<string, ParameterInfo>;
  /** Used by built-in and generated rules, or kept for old ones; not offered in the editor. */
  hidden?: boolean;
  tags?: string[];
  systemTags?: string[];
}

export interface ActionType<Declared extends Parameters = Parameters> extends Omit<ActionTypeInfo, "parameters"> {
  parameters: Declared;
  /** Checks on save what single parameters cannot. A value that is only known when the rule runs is left out of `known`. */
  check?(known: Partial<ValuesOf<Declared>>, written: Properties): void;
  /**
   * Outside I/O, awaited before `run`, which gets the result. Other visitors are served meanwhile, and it is called
   * once even if the request has to be run again.
   */
  fetch?(values: ValuesOf<Declared>, subject: ActionSubject, signal: AbortSignal): Promise<unknown>;
  /** Must do no I/O and change things only through `context`. `written` has the parameters as the rule spells them. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a plain function returns nothing and a generator returns a step
  run(values: ValuesOf<Declared>, context: ActionContext, more: { written: Properties; fetched: unknown }): Step | void;
}

export const defineAction = <Declared extends Parameters>(type: ActionType<Declared>): ActionType => type as ActionType;

export function describeActionType({ check: _check, fetch: _fetch, run: _run, ...info }: ActionType): ActionTypeInfo {
  return { ...info, parameters: describeParameters(info.parameters) };
}
