import { z } from "zod";
import { timeStampField } from "./instant";
import { identifier, itemTypeField, MAX_ID_LENGTH, orDefault, propertiesField } from "./item";
import { properties } from "./json";

export const session = z.looseObject({
  itemId: identifier,
  itemType: itemTypeField("session"),
  scope: z.string().max(MAX_ID_LENGTH).nullish(),
  version: z.number().nullish(),
  /** Absent while the visitor browses anonymously. */
  profileId: identifier.nullish(),
  /** A copy of the profile without its personal identifiers. */
  profile: properties.nullish(),
  properties: propertiesField,
  systemProperties: propertiesField,
  timeStamp: timeStampField,
  lastEventDate: timeStampField.nullish(),
  size: orDefault(z.int32().min(0), () => 0),
  duration: orDefault(z.int(), () => 0),
});
export type Session = z.output<typeof session>;

export const personaSession = session.extend({ itemType: itemTypeField("personaSession") });
export type PersonaSession = z.output<typeof personaSession>;
