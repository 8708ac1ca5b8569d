import { z } from "zod";
import { rule } from "@/lib/model/definitions";
import { formatInstant } from "@/lib/model/instant";
import { partialList, query } from "@/lib/model/query";
import { clearRuleStatistics, ruleStatistics } from "@/lib/services/definitions/statistics";
import type { Portrait } from "@/lib/services/portrait";
import { searchDefinitions } from "@/lib/services/search/definitions";
import { definitionRoutes } from "./definitions";
import { get, post, READ, remove, WRITE } from "./operation";

const unsynced = z.literal(0).describe("In Unomi, what a node has not yet added to the total");

const statistics = z.object({
  itemId: z.string(),
  itemType: z.literal("rulestats"),
  executionCount: z.int(),
  conditionsTime: z.int().describe("Milliseconds"),
  actionsTime: z.int().describe("Milliseconds"),
  localExecutionCount: unsynced,
  localConditionsTime: unsynced,
  localActionsTime: unsynced,
  lastSyncDate: z.string(),
});

async function statisticsByRule(portrait: Portrait) {
  const found = new Map<string, z.output<typeof statistics>>();
  for (const [itemId, figures] of await ruleStatistics(portrait)) {
    found.set(itemId, {
      itemId,
      itemType: "rulestats",
      executionCount: figures.executions,
      conditionsTime: Math.round(figures.conditionsTime),
      actionsTime: Math.round(figures.actionsTime),
      localExecutionCount: 0,
      localConditionsTime: 0,
      localActionsTime: 0,
      lastSyncDate: formatInstant(portrait.clock.now()),
    });
  }
  return found;
}

const shared = definitionRoutes("/rules", "rule", "rule");

export const rules = [
  shared.list,
  shared.save,
  shared.read,
  shared.delete,
  shared.query,
  post(
    "/rules/query/detailed",
    { ...READ, summary: "Search whole rules", body: query, returns: partialList(rule) },
    ({ portrait, body }) => searchDefinitions(portrait, "rule", body),
  ),
  get(
    "/rules/statistics",
    { ...READ, summary: "Read every rule's statistics, by its id", returns: z.record(z.string(), statistics) },
    async ({ portrait }) => Object.fromEntries(await statisticsByRule(portrait)),
  ),
  remove("/rules/statistics", { ...WRITE, summary: "Reset the statistics" }, ({ portrait }) =>
    clearRuleStatistics(portrait),
  ),
  get(
    "/rules/:id/statistics",
    { ...READ, summary: "Read a rule's statistics", returns: statistics.optional() },
    async ({ portrait, params }) => (await statisticsByRule(portrait)).get(params.id),
  ),
];
