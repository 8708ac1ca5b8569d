// Columns and the property types that they stand for.

import { type DefinitionKind, parseDefinition } from "@/lib/model/definitions";
import type { ColumnType } from "@/lib/model/import";
import { type Metadata, nameOf } from "@/lib/model/item";
import type { PropertyType } from "@/lib/model/property-type";
import type { Portrait } from "../portrait";

const COLUMN_TYPES: Record<string, ColumnType> = {
  string: "string",
  email: "email",
  integer: "integer",
  long: "integer",
  float: "float",
  double: "float",
  boolean: "boolean",
  date: "date",
};

export const columnTypeOf = ({ type, multivalued }: PropertyType): ColumnType | undefined =>
  multivalued ? "list" : COLUMN_TYPES[type ?? ""];

export function valueTypeOf(type: ColumnType): { type: string; multivalued?: true } {
  return type === "list" ? { type: "string", multivalued: true } : { type };
}

export async function definitionsOf<Kind extends DefinitionKind>({ db }: Portrait, kind: Kind) {
  return (await db.prisma.definition.findMany({ where: { kind } })).map(({ body }) => parseDefinition(kind, body));
}

/** The property types of profiles, by rank. */
export async function declaredProperties(portrait: Portrait): Promise<PropertyType[]> {
  const rankOf = ({ rank }: PropertyType) => Number(rank ?? Number.MAX_SAFE_INTEGER);
  const types = await definitionsOf(portrait, "propertyType");
  return types.filter(({ target }) => target !== "sessions").sort((a, b) => rankOf(a) - rankOf(b));
}

export const listExists = async (portrait: Portrait, id: string) =>
  (await definitionsOf(portrait, "userList")).some(({ itemId }) => itemId === id);

/** What a plan can name. */
export async function importChoices(portrait: Portrait) {
  const named = (items: { metadata: Metadata }[]) =>
    items.map((item) => ({ id: item.metadata.id, name: nameOf(item) }));
  return {
    properties: named(await declaredProperties(portrait)),
    lists: named(await definitionsOf(portrait, "userList")),
    scopes: named(await definitionsOf(portrait, "scope")),
  };
}
