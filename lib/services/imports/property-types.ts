// Columns and the property types that they stand for.

import type { Catalog } from "@/lib/engine/catalog/catalog";
import { parseDefinition } from "@/lib/model/definitions";
import { type ColumnType, columnName } from "@/lib/model/import";
import { MAX_ID_LENGTH, type Metadata, nameOf, SYSTEM_SCOPE } from "@/lib/model/item";
import { PERSONAL_IDENTIFIER_TAG, type PropertyType } from "@/lib/model/property-type";
import { changeWorkspace } from "../definitions/change";
import type { Portrait } from "../portrait";
import { namesPersonalDetail } from "./names";
import { keysOf } from "./paths";
import type { Import } from "./records";

const COLUMN_TYPES = new Map<unknown, ColumnType>([
  ["string", "string"],
  ["email", "email"],
  ["integer", "integer"],
  ["long", "integer"],
  ["double", "double"],
  ["boolean", "boolean"],
  ["date", "date"],
]);

export const columnTypeOf = ({ type, multivalued }: PropertyType) => (multivalued ? "list" : COLUMN_TYPES.get(type));

export function valueTypeOf(type: ColumnType): { type: string; multivalued?: true } {
  return type === "list" ? { type: "string", multivalued: true } : { type };
}

/** The property types of profiles: the default ones in their usual order, then the users' own. */
export async function declaredProperties({ catalog }: Portrait): Promise<PropertyType[]> {
  return (await catalog.latest()).list("propertyType").filter(({ target }) => target !== "sessions");
}

/** Declares each new property of a profile import, so that pickers know its name and type. A column of mixed values has none. */
export async function declareProperties(portrait: Portrait, { plan, survey, author }: Import): Promise<void> {
  if (plan.kind !== "profiles") return;
  const wanted = plan.columns.flatMap(({ property, type }, column) => {
    const [root, id, ...deeper] = keysOf(property ?? "") ?? [];
    const isProperty = root === "properties" && id !== undefined && id.length <= MAX_ID_LENGTH && deeper.length === 0;
    if (!isProperty || type === "json" || !survey.columns[column]?.filled) return [];
    const header = columnName(survey, column);
    const name = header === property ? id : header;
    // Anonymising a person removes the properties that carry this tag.
    const isPersonal = type === "email" || (type === "string" && namesPersonalDetail(name));
    const systemTags = ["properties", "profileProperties", ...(isPersonal ? [PERSONAL_IDENTIFIER_TAG] : [])];
    const metadata = { id, name, scope: SYSTEM_SCOPE, systemTags };
    return parseDefinition("propertyType", { metadata, target: "profiles", ...valueTypeOf(type) });
  });
  const missingIn = (catalog: Catalog) => wanted.filter(({ itemId }) => !catalog.get("propertyType", itemId));
  if (missingIn(await portrait.catalog.latest()).length === 0) return;
  await changeWorkspace(portrait, (current) => ({ saved: missingIn(current) }), { author });
}

/** What a plan can name. */
export async function importChoices(portrait: Portrait) {
  const catalog = await portrait.catalog.latest();
  const named = (items: { metadata: Metadata }[]) =>
    items.filter(({ metadata }) => !metadata.hidden).map((item) => ({ id: item.metadata.id, name: nameOf(item) }));
  return {
    properties: named(await declaredProperties(portrait)),
    lists: named(catalog.list("userList")),
    scopes: named(catalog.list("scope")),
  };
}
