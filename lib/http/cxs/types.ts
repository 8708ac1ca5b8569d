import { z } from "zod";
import { valueType } from "@/lib/model/property-type";
import type { Portrait } from "@/lib/services/portrait";
import { actionTypeInfos, conditionTypeInfos, typeInfo, valueTypeInfos } from "@/lib/services/search/type-infos";
import { definitionRoutes } from "./definitions";
import { get, READ } from "./operation";

interface Tagged {
  id: string;
  tags: string[];
  systemTags?: string[];
}

/** Whether any of the comma-separated tags is among those given. */
export const hasAny = (tags: string[] | undefined, wanted: string) =>
  wanted.split(",").some((tag) => tags?.includes(tag.trim()));

function typeRoutes(
  name: "conditions" | "actions" | "values",
  noun: string,
  schema: z.ZodType,
  list: (portrait: Portrait) => Promise<Tagged[]>,
) {
  const returns = z.array(schema);
  const byTag = (field: "tags" | "systemTags") =>
    get(
      `/definitions/${name}/${field}/:tags`,
      { ...READ, summary: `List the ${noun}s that have any of these ${field}, separated by commas`, returns },
      async ({ portrait, params }) => (await list(portrait)).filter((type) => hasAny(type[field], params.tags)),
    );
  return [
    get(`/definitions/${name}`, { ...READ, summary: `List the ${noun}s`, returns }, ({ portrait }) => list(portrait)),
    get(
      `/definitions/${name}/:id`,
      { ...READ, summary: `Read one ${noun}`, returns: schema.optional() },
      async ({ portrait, params }) => (await list(portrait)).find(({ id }) => id === params.id),
    ),
    byTag("tags"),
    ...(name === "values" ? [] : [byTag("systemTags")]),
  ];
}

const custom = definitionRoutes("/definitions/conditions", "conditionType", "condition type of your own");

export const types = [
  ...typeRoutes("conditions", "condition type", typeInfo, conditionTypeInfos),
  custom.save,
  custom.delete,
  ...typeRoutes("actions", "action type", typeInfo, actionTypeInfos),
  ...typeRoutes("values", "value type", valueType, valueTypeInfos),
];
