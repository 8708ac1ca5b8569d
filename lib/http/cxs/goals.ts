import { aggregateQuery } from "@/lib/model/query";
import { goalReport } from "@/lib/model/report";
import { reportGoal } from "@/lib/services/reports/goals";
import { definitionRoutes } from "./definitions";
import { get, post, READ_PEOPLE } from "./operation";

const shared = definitionRoutes("/goals", "goal", "goal");

export const goals = [
  shared.list,
  shared.save,
  shared.read,
  shared.delete,
  shared.queryBare,
  get(
    "/goals/:id/report",
    { ...READ_PEOPLE, summary: "Count the sessions that started and reached a goal", returns: goalReport.optional() },
    ({ portrait, params, signal }) => reportGoal(portrait, params.id, {}, signal),
  ),
  post(
    "/goals/:id/report",
    {
      ...READ_PEOPLE,
      summary: "Report on a goal, narrowed and split",
      description: "The condition narrows the sessions, and aggregate.property is the session path to split them by.",
      body: aggregateQuery,
      returns: goalReport.optional(),
    },
    ({ portrait, params, body, signal }) => reportGoal(portrait, params.id, body, signal),
  ),
];
