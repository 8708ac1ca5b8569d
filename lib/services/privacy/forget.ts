import type { Queryable } from "@/lib/db/database";
import { readProfile } from "@/lib/db/people/read";
import {
  deleteAliases,
  deleteLogs,
  deleteMentions,
  deletePeople,
  holdPerson,
  readAliasIds,
} from "@/lib/db/privacy/erase";
import { rewriteHistory } from "@/lib/db/privacy/history";
import type { Properties } from "@/lib/model/json";
import { blankProfile, type Profile } from "@/lib/model/profile";
import { forgetInImports } from "../imports/history";
import type { Portrait } from "../portrait";
import { updateProfiles } from "../profiles/save";
import { identifierNames, identifierValues, scrubber, uniqueNames } from "./identifiers";

/** No rule runs on any of these changes: nobody who asks to be forgotten should be mailed about leaving a segment. */
const QUIET = { quiet: true };

/** Works out segments and scores afresh for people who have lost some of their history. */
export const reclassify = (portrait: Portrait, ids: string[]) => updateProfiles(portrait, ids, (same) => same, QUIET);

/** The logs that hold no values of properties and name no events. */
const HARMLESS_LOGS = ["consent_changes", "membership_changes", "rule_firings"];

const ANONYMOUS_COPY = { itemType: "profile", properties: {}, systemProperties: { isAnonymousProfile: true } };

/** What leads to a person. */
interface Traces {
  profile: Profile;
  aliases: string[];
  /** The names and values of their personal identifiers, and the values that only they have. */
  names: string[];
  values: string[];
  uniqueValues: string[];
}

/** Runs `work` while nothing else can write to the person. Their profile may be gone and have left history behind. */
async function holding<Result>(
  portrait: Portrait,
  id: string,
  work: (transaction: Queryable, traces: Traces) => Promise<Result>,
): Promise<Result> {
  const names = identifierNames(await portrait.catalog.latest());
  return portrait.db.transaction(async (transaction) => {
    const profile = (await holdPerson(transaction, id)) ?? blankProfile(id);
    const [values, uniqueValues] = [identifierValues(profile, names), identifierValues(profile, uniqueNames(names))];
    return work(transaction, {
      profile,
      aliases: await readAliasIds(transaction, profile.itemId),
      names,
      values,
      uniqueValues,
    });
  });
}

/** Takes the identifiers out of a person's sessions and events. `detach` also makes them nobody's. */
function scrubHistory(transaction: Queryable, { profile, aliases, names, values }: Traces, detach: boolean) {
  const scrub = detach
    ? scrubber([...names, "profileId"], [...values, profile.itemId, ...aliases])
    : scrubber(names, values);
  const profileId = detach ? undefined : profile.itemId;
  const copy = (kept: Properties) => (detach ? ANONYMOUS_COPY : { ...scrub(kept), itemId: profileId });
  return rewriteHistory(transaction, profile.itemId, {
    session: ({ itemId, itemType, timeStamp, size, duration, properties, systemProperties, profile, ...rest }) => ({
      ...scrub(rest),
      ...{ itemId, itemType, timeStamp, size, duration, profileId },
      properties: scrub(properties),
      systemProperties: scrub(systemProperties),
      profile: profile && copy(profile),
    }),
    event: ({ itemId, itemType, timeStamp, eventType, sessionId, properties, ...rest }) => ({
      ...scrub(rest),
      ...{ itemId, itemType, timeStamp, eventType, sessionId, profileId },
      properties: scrub(properties),
    }),
  });
}

const idsOf = ({ profile, aliases }: Traces) => [profile.itemId, ...aliases];

/** Leaves no trace in any table. With `keepHistory`, sessions and events stay, as nobody's and without identifiers. */
export async function erasePerson(portrait: Portrait, id: string, { keepHistory = false } = {}): Promise<void> {
  const { traces, others } = await holding(portrait, id, async (transaction, traces) => {
    if (keepHistory) await scrubHistory(transaction, traces, true);
    await deletePeople(transaction, idsOf(traces));
    return { traces, others: await deleteMentions(transaction, idsOf(traces), traces.uniqueValues) };
  });
  await forgetInImports(portrait, [...idsOf(traces), ...traces.uniqueValues]);
  await reclassify(portrait, others);
}

/** The person's sessions and events so far become nobody's. */
export async function detachHistory(portrait: Portrait, id: string): Promise<void> {
  const owner = await holding(portrait, id, async (transaction, traces) => {
    await scrubHistory(transaction, traces, true);
    await deleteLogs(transaction, traces.profile.itemId, HARMLESS_LOGS);
    return traces.profile.itemId;
  });
  await reclassify(portrait, [owner]);
}

/** Takes the personal identifiers out of the profile, its history and the logs. What the person did stays theirs. */
export async function anonymisePerson(portrait: Portrait, id: string): Promise<void> {
  // The profile goes last: should this be cut short, it still tells a second try what to look for.
  const { traces, others } = await holding(portrait, id, async (transaction, traces) => {
    await scrubHistory(transaction, traces, false);
    await deleteAliases(transaction, traces.profile.itemId, traces.uniqueValues);
    return { traces, others: await deleteMentions(transaction, idsOf(traces), traces.uniqueValues) };
  });
  await forgetInImports(portrait, [...idsOf(traces), ...traces.uniqueValues]);

  const scrub = scrubber(traces.names, traces.uniqueValues);
  const scrubbed = (profile: Profile) => ({
    ...profile,
    properties: scrub(profile.properties),
    systemProperties: scrub(profile.systemProperties),
  });
  await updateProfiles(portrait, [traces.profile.itemId], scrubbed, QUIET);
  await deleteLogs(portrait.db, traces.profile.itemId, HARMLESS_LOGS);
  await reclassify(portrait, others);
}

/** The profile stays with nothing in it, and its logs go. Its aliases, sessions and events stay as they are. */
export async function emptyProfile(portrait: Portrait, id: string): Promise<void> {
  const profile = await readProfile(portrait.db, id);
  if (!profile) return;
  await updateProfiles(
    portrait,
    [profile.itemId],
    ({ itemId, version }) => ({ ...blankProfile(itemId), version }),
    QUIET,
  );
  await deleteLogs(portrait.db, profile.itemId);
}
