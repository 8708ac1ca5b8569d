import type { Context } from "hono";
import type { AuditCategory, AuditNote } from "@/lib/model/audit";
import { consentKey } from "@/lib/model/profile";
import type { Retention } from "@/lib/model/retention";
import type { PeopleChange } from "@/lib/services/editing/change";
import type { Env } from "../routes";

export interface Description extends AuditNote {
  /** The profile ids that it concerns. */
  people?: string[];
  /** Scripts do it for every person, so it is counted by the hour. */
  isRoutine?: boolean;
}

type Describe = (c: Context<Env, string, { out: { json: never } }>) => Description | Promise<Description>;

const plain = (category: AuditCategory) => (action: string, detail?: string) => ({ category, action, detail });
const [change, exported, erasure, access] = [plain("change"), plain("export"), plain("erasure"), plain("access")];
const routine = (action: string): Description => ({ ...change(action), isRoutine: true });

const idOf = (c: Context<Env>) => c.req.param("id") ?? "";
const answerOf = (c: Context<Env>) => c.res.clone().json();

const ofPerson =
  (description: Description): Describe =>
  (c) => ({ ...description, people: [idOf(c)] });

const ofImport =
  (description: Description): Describe =>
  async (c) => ({ ...description, subject: { kind: "import", id: idOf(c) || (await answerOf(c)).id } });

const MAX_PEOPLE_NAMED = 5;
const counted = (count: number) => (count === 1 ? "a profile" : `${count.toLocaleString("en")} profiles`);

/** Says which property or consent, and never its value. */
function changeOf(made: PeopleChange, whom: string): Description {
  switch (made.kind) {
    case "addToList":
      return change(`Added ${whom} to a list`, made.listId);
    case "removeFromList":
      return change(`Removed ${whom} from a list`, made.listId);
    case "setProperty":
      return change(`${made.value === null ? "Removed a property from" : "Set a property of"} ${whom}`, made.path);
    case "setConsent":
      return change(`Recorded a consent for ${whom}`, consentKey(made.consent));
  }
}

function retentionOf({ eventDays, sessionDays, anonymousProfileDays }: Retention): string {
  const kept = (days: number | null) => (days ? `${days} days` : "for ever");
  return `Events ${kept(eventDays)}, sessions ${kept(sessionDays)}, anonymous profiles ${kept(anonymousProfileDays)}`;
}

const ANONYMISED = erasure("Anonymised a person");

/** How each route reads in the audit log. A route may add to that through the variable `audited`. */
export const DESCRIPTIONS: Record<string, Description | Describe> = {
  "POST /api/profiles": async (c) => ({ ...change("Added a person"), people: [(await answerOf(c)).itemId] }),
  "POST /api/profiles/changes": (c) => {
    const { ids, change }: { ids: string[]; change: PeopleChange } = c.req.valid("json");
    return { ...changeOf(change, counted(ids.length)), people: ids.length <= MAX_PEOPLE_NAMED ? ids : [] };
  },
  "POST /api/bulk-changes": async (c) => {
    const { change }: { change: PeopleChange } = c.req.valid("json");
    return changeOf(change, counted((await answerOf(c)).total));
  },
  "DELETE /api/bulk-changes/:id": change("Stopped a change to many profiles"),
  "POST /api/profiles/:id/merges": ofPerson(change("Merged two profiles")),
  "POST /api/profiles/:id/merges/:mergeId/undo": ofPerson(change("Undid a merge")),
  "POST /cxs/profiles": routine("Saved a profile"),
  "POST /cxs/profiles/sessions/:id": routine("Saved a session"),
  "POST /cxs/profiles/:id/aliases/:alias": routine("Added an alias"),
  "DELETE /cxs/profiles/:id/aliases/:alias": routine("Removed an alias"),
  "POST /cxs/profiles/batchProfilesUpdate": change("Set a property of all matching profiles"),
  "POST /cxs/privacy/profiles/:id/eventFilters": ofPerson(change("Set the events to drop for a person")),
  "DELETE /cxs/privacy/profiles/:id/anonymousBrowsing": ofPerson(change("Ended a person’s anonymous browsing")),
  "DELETE /cxs/privacy/profiles/:id/properties/:name": ofPerson(change("Removed a property from a profile")),

  // A persona may be a copy of a person, with their name for its id.
  "POST /api/personas": change("Created a persona"),
  "PUT /api/personas/:id": change("Saved a persona"),
  "DELETE /api/personas/:id": change("Deleted a persona"),
  "POST /cxs/profiles/personas": change("Saved a persona"),
  "POST /cxs/profiles/personasWithSessions": change("Saved a persona"),
  "PUT /cxs/profiles/personas/:id": change("Saved a persona"),
  "DELETE /cxs/profiles/personas/:id": change("Deleted a persona"),
  "DELETE /cxs/rules/statistics": change("Reset the statistics of all rules"),
  "POST /api/rules/test-message": change("Sent a test from a rule"),
  "POST /api/deliveries/retry": change("Retried a rule’s failed deliveries"),
  "POST /api/deliveries/:id/retry": change("Retried a delivery"),
  "POST /api/sample": change("Loaded the sample shop"),
  "DELETE /api/sample": change("Removed the sample shop"),
  "POST /api/sample/steps": routine("Clicked around in the sample shop"),

  "POST /api/imports": ofImport(change("Imported a file")),
  "POST /api/imports/:id/start": ofImport(change("Imported a file")),
  "POST /api/imports/:id/cancel": ofImport(change("Cancelled an import")),
  "DELETE /api/imports/:id": change("Discarded an upload, or an import’s record"),
  "POST /cxs/importConfiguration/oneshot": change("Imported a file"),
  "POST /cxs/importConfiguration": change("Saved an import configuration"),
  "DELETE /cxs/importConfiguration/:id": (c) => change("Deleted an import configuration", idOf(c)),
  "POST /cxs/exportConfiguration": change("Saved an export configuration"),
  "DELETE /cxs/exportConfiguration/:id": (c) => change("Deleted an export configuration", idOf(c)),

  "GET /api/exports/:kind{profiles|events}": (c) => exported(`Exported ${c.req.param("kind")}`),
  "POST /api/exports/:kind{profiles|events}": (c) => exported(`Exported ${c.req.param("kind")}`),
  "GET /api/exports/definitions": exported("Exported all definitions"),
  "GET /api/imports/:id/rejected": ofImport(exported("Downloaded an import’s rejected rows")),
  "GET /api/privacy/profiles/:id/download": ofPerson(exported("Downloaded a person’s data")),
  "GET /cxs/profiles/export": exported("Exported profiles"),
  "POST /cxs/profiles/export": exported("Exported profiles"),
  "POST /cxs/exportConfiguration/oneshot": exported("Exported profiles"),

  // None of these says who it was.
  "DELETE /api/privacy/profiles/:id": erasure("Erased a person"),
  "DELETE /cxs/privacy/profiles/:id": erasure("Emptied a profile"),
  "DELETE /cxs/profiles/:id": erasure("Deleted a profile"),
  "POST /api/privacy/profiles/:id/anonymise": ANONYMISED,
  "POST /cxs/privacy/profiles/:id/anonymize": ANONYMISED,
  "POST /cxs/profiles/:id/anonymize": ANONYMISED,
  "POST /cxs/privacy/profiles/:id/anonymousBrowsing": erasure("Began a person’s anonymous browsing"),

  "PUT /api/privacy/retention": (c) => change("Changed retention", retentionOf(c.req.valid("json"))),
  "PUT /api/workspace": async (c) => change("Changed the time zone", (await answerOf(c)).timeZone),
  "PUT /api/mail": async (c) => change("Changed the mail server", (await answerOf(c)).host),
  "DELETE /api/mail": change("Removed the mail server"),
  "POST /api/mail/test": change("Sent a test mail"),
  "GET /api/deliveries/signing-secret": access("Viewed the signing secret of webhooks"),
};

const BY_SERVICE = [
  // Definitions are recorded one by one, in the transaction that saves them.
  /^\/api\/(imports\/)?definitions\b/,
  /^\/cxs\/(segments|scoring|rules|goals|campaigns|lists|scopes|jsonSchema|definitions|patches|profiles\/properties)\b/,
  /^\/api\/(team|keys)\b/,
  // These only prepare an import or an export, or play a made-up visitor.
  /^\/api\/(imports\/(drafts|:id\/(reading|preview))|exports\/columns|sample\/steps)$/,
];

export function isAuditedByService(route: string): boolean {
  const [, path = ""] = route.split(" ");
  return BY_SERVICE.some((pattern) => pattern.test(path));
}
