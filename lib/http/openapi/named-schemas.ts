import { z } from "zod";
import { action, condition } from "@/lib/model/condition";
import { definitionSchemas } from "@/lib/model/definitions";
import { event, eventInput } from "@/lib/model/event";
import { item, metadata } from "@/lib/model/item";
import { consent, persona, profile, profileAlias } from "@/lib/model/profile";
import { valueType } from "@/lib/model/property-type";
import { aggregateQuery, query } from "@/lib/model/query";
import { campaignDetail, goalReport } from "@/lib/model/report";
import { personaSession, session } from "@/lib/model/session";

const errorBody = z.object({
  errorMessage: z.string(),
  field: z.string().optional().describe("The first faulty field"),
  problems: z.array(z.object({ path: z.array(z.union([z.string(), z.int()])), message: z.string() })).optional(),
});

/** The schemas that the document names and refers to. Any other is written out where it is used. */
export const NAMED_SCHEMAS = {
  Action: action,
  AggregateQuery: aggregateQuery,
  Campaign: definitionSchemas.campaign,
  CampaignDetail: campaignDetail,
  CampaignEvent: definitionSchemas.campaignevent,
  Condition: condition,
  Consent: consent,
  Error: errorBody,
  Event: event,
  EventInput: eventInput,
  Goal: definitionSchemas.goal,
  GoalReport: goalReport,
  Item: item,
  List: definitionSchemas.userList,
  Metadata: metadata,
  Persona: persona,
  PersonaSession: personaSession,
  Profile: profile,
  ProfileAlias: profileAlias,
  PropertyType: definitionSchemas.propertyType,
  Query: query,
  Rule: definitionSchemas.rule,
  Scope: definitionSchemas.scope,
  Scoring: definitionSchemas.scoring,
  Segment: definitionSchemas.segment,
  Session: session,
  ValueType: valueType,
};
