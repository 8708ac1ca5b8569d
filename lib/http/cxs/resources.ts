import { aliases } from "./aliases";
import { campaigns } from "./campaigns";
import { events } from "./events";
import { goals } from "./goals";
import { lists } from "./lists";
import type { Operation } from "./operation";
import { personas } from "./personas";
import { privacy } from "./privacy";
import { profiles } from "./profiles";
import { propertyTypes } from "./property-types";
import { queries } from "./queries";
import { rules } from "./rules";
import { schemas } from "./schemas";
import { scopes } from "./scopes";
import { scoring } from "./scoring";
import { segments } from "./segments";
import { server } from "./server";
import { sessions } from "./sessions";
import { types } from "./types";

/** By the heading that they stand under in the reference. */
export const RESOURCES: Record<string, Operation[]> = {
  Profiles: profiles,
  Aliases: aliases,
  Sessions: sessions,
  Events: events,
  "Counts and aggregates": queries,
  Segments: segments,
  "Scoring plans": scoring,
  Rules: rules,
  Goals: goals,
  Campaigns: campaigns,
  Lists: lists,
  Scopes: scopes,
  Personas: personas,
  "Property types": propertyTypes,
  "Condition, action and value types": types,
  Privacy: privacy,
  "JSON schemas": schemas,
  "Server and patches": server,
};
