import type { Path } from "@/lib/conditions/path";
import type { Message } from "@/lib/model/delivery";
import type { Event } from "@/lib/model/event";
import type { ActionContext } from "./actions/action-type";
import type { ProfileProperties } from "./catalog/profile-properties";
import type { Visit } from "./visit";
import { changeProfile, changeSession } from "./writable";

/** The ways in which an action leads back into the cascade that runs it. */
export type FollowUps = Pick<ActionContext, "raise" | "classify" | "announce">;

/** What the actions of one run of a rule work with. */
export class RuleContext implements ActionContext {
  readonly raise: FollowUps["raise"];
  readonly classify: FollowUps["classify"];
  readonly announce: FollowUps["announce"];

  constructor(
    readonly ruleId: string,
    readonly event: Event,
    readonly visit: Visit,
    readonly properties: ProfileProperties,
    followUps: FollowUps,
  ) {
    this.raise = followUps.raise;
    this.classify = followUps.classify;
    this.announce = followUps.announce;
  }

  get profile() {
    return this.visit.person.profile;
  }

  get session() {
    return this.visit.session?.session;
  }

  // Arrow functions, so that an action may take them off the context.

  readonly change = (on: "profile" | "session", path: Path, change: (current: unknown) => unknown): void => {
    const { person, session: entry, draft } = this.visit;
    if (on === "profile") person.update(changeProfile(person.profile, path, change), draft.moment.now);
    else if (entry) entry.session = changeSession(entry.session, path, change);
  };

  readonly send = (message: Message): void => {
    const { person, draft } = this.visit;
    person.touched = true;
    draft.deliveries.push({
      id: draft.instruments.newId(),
      profileId: person.ownerId,
      ruleId: this.ruleId,
      eventId: this.event.itemId,
      message,
    });
  };
}
