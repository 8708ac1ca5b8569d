import { z } from "zod";
import { InputError, messageOf } from "@/lib/model/errors";
import { eventInput } from "@/lib/model/event";
import { identifier } from "@/lib/model/item";
import type { Properties } from "@/lib/model/json";
import { deleteDefinition } from "../definitions/delete";
import { saveDefinition } from "../definitions/save";
import type { Portrait } from "../portrait";
import { eventProblems } from "./events";
import { createValidators } from "./validators";

export const schemaDocument = z
  .looseObject({
    $id: identifier,
    self: z
      .looseObject({
        target: z.string().nullish().describe('"events" makes it the schema of an event type'),
        name: z.string().nullish().describe("That event type"),
        extends: z.string().nullish().describe("The $id of a schema that this one adds to"),
      })
      .nullish(),
  })
  .refine(({ self }) => self?.target !== "events" || self.name, {
    path: ["self", "name"],
    error: "Name the event type",
  });

export async function saveSchema(portrait: Portrait, schema: z.output<typeof schemaDocument>, author: string) {
  const id = schema.$id;
  const others = (await portrait.catalog.latest()).list("jsonSchema").filter(({ itemId }) => itemId !== id);
  try {
    createValidators([...others.map((other) => other.schema), schema], () => true).compile(id);
  } catch (error) {
    throw InputError.at([], `This is not a usable JSON schema: ${messageOf(error)}`);
  }
  await saveDefinition(portrait, "jsonSchema", { itemId: id, schema }, { author });
}

/** Whether there was such a schema. */
export async function deleteSchema(portrait: Portrait, id: string, author: string): Promise<boolean> {
  const exists = Boolean((await portrait.catalog.latest()).get("jsonSchema", id));
  await deleteDefinition(portrait, "jsonSchema", id, { author });
  return exists;
}

/** What is wrong with the events, by event type. Sound ones leave no entry. */
export async function validateEvents(portrait: Portrait, events: Properties[]) {
  const catalog = await portrait.catalog.latest();
  const found = new Map<string, Set<string>>();
  for (const event of events) {
    const parsed = eventInput.safeParse(event);
    const problems =
      parsed.error?.issues.map(({ path, message }) => `${path.join(".")}: ${message}`) ?? eventProblems(catalog, event);
    const type = typeof event.eventType === "string" ? event.eventType : "error";
    if (problems.length > 0) found.set(type, new Set([...(found.get(type) ?? []), ...problems]));
  }
  return Object.fromEntries([...found].map(([type, problems]) => [type, [...problems].map((error) => ({ error }))]));
}
