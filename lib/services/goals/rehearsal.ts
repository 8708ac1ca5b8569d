import type { Moment } from "@/lib/conditions/date-math";
import { resolveCondition } from "@/lib/conditions/resolve";
import { EMPTY_TALLY } from "@/lib/conditions/tally";
import type { Queryable } from "@/lib/db/database";
import { readProfiles, readTallies } from "@/lib/db/people/read";
import { eventsOfSessions, latestSessions } from "@/lib/db/reports/past-sessions";
import type { Catalog } from "@/lib/engine/catalog/catalog";
import { checkDefinition } from "@/lib/engine/catalog/check";
import { type Campaign, type Goal, parseDefinition, spanOfCampaign } from "@/lib/model/definitions";
import { InputError } from "@/lib/model/errors";
import { DAY } from "@/lib/model/instant";
import { isObject, type Properties } from "@/lib/model/json";
import type { Session } from "@/lib/model/session";
import type { Portrait } from "../portrait";
import { conversionIn, type Stage, selectSessions, stagesOf } from "./funnel";
import { type PastSession, Replay } from "./replay";

/** The newest so many sessions are tried, each up to so many events that matter. */
const MAX_SESSIONS = 5000;
const MAX_EVENTS_IN_SESSION = 500;
const SESSIONS_AT_ONCE = 250;

/** A draft has no id until it is saved, and is tried whether it is switched on or not. */
function checkedDraft<Kind extends "goal" | "campaign">(catalog: Catalog, kind: Kind, fields: Properties) {
  const metadata = isObject(fields.metadata) ? fields.metadata : {};
  const draft = parseDefinition(kind, { ...fields, metadata: { ...metadata, id: metadata.id || "new" } });
  const { problems } = checkDefinition(draft, catalog);
  if (problems.length > 0) throw new InputError(problems);
  return draft;
}

async function readPast(db: Queryable, sessions: Session[], replay: Replay, moment: Moment): Promise<PastSession[]> {
  const profileIds = [...new Set(sessions.flatMap(({ profileId }) => profileId ?? []))];
  const nodes = replay.historyNodes;
  const [events, profiles, tallies] = await Promise.all([
    eventsOfSessions(
      db,
      sessions.map(({ itemId }) => itemId),
      replay.eventTypes,
      MAX_EVENTS_IN_SESSION,
    ),
    readProfiles(db, profileIds),
    readTallies(
      db,
      nodes.map((node) => ({ node, profileIds })),
      moment,
    ),
  ]);
  return sessions.map((session) => {
    const id = session.profileId ?? "";
    return {
      session,
      events: events.get(session.itemId) ?? [],
      profile: profiles.get(id) ?? session.profile ?? undefined,
      history: { tallies: new Map(nodes.map((node, index) => [node, tallies[index]?.get(id) ?? EMPTY_TALLY])) },
    };
  });
}

interface Trial {
  goal?: Goal;
  campaign?: Campaign;
  stages: Stage[];
  scope?: string | null;
  days: number;
}

async function rehearse(portrait: Portrait, catalog: Catalog, trial: Trial, signal?: AbortSignal) {
  const { goal, campaign, scope, days } = trial;
  const db = portrait.db.bounded({ signal });
  const selection = await selectSessions(portrait, { scope: scope ?? undefined, days });
  const { moment } = selection;
  const { start = -Infinity, end = Infinity } = campaign ? spanOfCampaign(campaign, moment.timeZone) : {};
  // No past session could enter a campaign that is still to start.
  const ignoresDates = start > moment.now;
  const replay = new Replay(
    { goal, campaign: campaign && ignoresDates ? { ...campaign, startDate: null, endDate: null } : campaign },
    (condition) => resolveCondition(condition, "rule", catalog.conditionTypes),
    moment,
  );

  const found = await latestSessions(db, selection, MAX_SESSIONS + 1);
  const sessions = found.slice(0, MAX_SESSIONS);
  const funnel = trial.stages.map((stage) => ({ stage, sessions: 0 }));
  for (let from = 0; from < sessions.length; from += SESSIONS_AT_ONCE) {
    for (const past of await readPast(db, sessions.slice(from, from + SESSIONS_AT_ONCE), replay, moment)) {
      const stages = replay.stagesOf(past);
      for (const step of funnel) if (stages.has(step.stage)) step.sessions++;
    }
  }
  return {
    ...conversionIn(funnel),
    funnel,
    ignoresDates,
    endedEarlier: end <= moment.now - days * DAY,
    unstored: replay.unstored,
    isPartial: found.length > sessions.length,
  };
}

export type Rehearsal = Awaited<ReturnType<typeof rehearse>>;

export interface RehearsalRequest {
  draft: Properties;
  days: number;
}

/** How far past sessions would have come under a draft goal. Profiles are taken as they are now. */
export async function rehearseGoal(portrait: Portrait, { draft, days }: RehearsalRequest, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  const goal = checkedDraft(catalog, "goal", draft);
  const named = goal.campaignId ? catalog.get("campaign", goal.campaignId) : undefined;
  const campaign = named && catalog.problemsOf("campaign", named.itemId).length === 0 ? named : undefined;
  const trial = { goal, campaign, stages: stagesOf(goal), scope: goal.metadata.scope, days };
  return rehearse(portrait, catalog, trial, signal);
}

/** How many past sessions would have entered a draft campaign. */
export async function rehearseCampaign(portrait: Portrait, { draft, days }: RehearsalRequest, signal?: AbortSignal) {
  const catalog = await portrait.catalog.latest();
  const campaign = checkedDraft(catalog, "campaign", draft);
  const trial: Trial = { campaign, stages: ["visited", "entered"], scope: campaign.metadata.scope, days };
  return rehearse(portrait, catalog, trial, signal);
}
