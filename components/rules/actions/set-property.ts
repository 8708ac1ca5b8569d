import type { Properties } from "@/lib/model/json";

// "Set a property" has a parameter for each type of value. The editor shows one value, and writes the general one.

export const EVENT_TIME = "now";
const CURRENT_TIME = "script::currentDate";

const isSet = (flag: unknown) => String(flag) === "true";

function asFlag(written: unknown): unknown {
  if (written == null || String(written).includes("::")) return written;
  return typeof written === "number" ? written >= 1 : /^(true|on|yes|1)$/i.test(String(written).trim());
}

const asNumber = (written: unknown) => {
  if (written === "") return undefined;
  return typeof written === "string" && Number.isFinite(Number(written)) ? Number(written) : written;
};

/** The value as `setPropertyValue` would spell it, from whichever parameter the engine would take it. */
export const valueToSet = (values: Properties): unknown =>
  values.setPropertyValue ??
  values.setPropertyValueMultiple ??
  (isSet(values.setPropertyValueCurrentDate) ? CURRENT_TIME : undefined) ??
  (isSet(values.setPropertyValueCurrentEventTimestamp) ? EVENT_TIME : undefined) ??
  asFlag(values.setPropertyValueBoolean) ??
  asNumber(values.setPropertyValueInteger) ??
  undefined;

export const settingTo = (setPropertyValue: unknown): Properties => ({
  setPropertyValue,
  setPropertyValueMultiple: undefined,
  setPropertyValueCurrentDate: undefined,
  setPropertyValueCurrentEventTimestamp: undefined,
  setPropertyValueBoolean: undefined,
  setPropertyValueInteger: undefined,
});
