import type { Properties } from "@/lib/model/json";
import { consentKey } from "@/lib/model/profile";
import { definitionName, humanize, uncapitalize, type Vocabulary } from "../vocabulary";
import { zoneNote } from "./dates";
import { type Context, choice, numberSlot, optionsOf, type Part, type Patch, textOf, words } from "./parts";
import { propertySlot } from "./property";

export const anniversaryName = (dateName: string) =>
  /birth|^dob$/i.test(dateName) ? "Birthday" : `Anniversary of ${uncapitalize(dateName)}`;

const PERIODS = optionsOf({
  today: "is today",
  next: "is in the next",
  last: "was in the last",
  between: "is between",
});

const PERIOD_STARTS: Record<string, Patch> = {
  today: { fromDays: undefined, toDays: undefined },
  next: { fromDays: undefined, toDays: 7 },
  last: { fromDays: -7, toDays: undefined },
  between: { fromDays: 7, toDays: 14 },
};

function periodOf({ fromDays, toDays }: Properties): string {
  const isToday = (days: unknown) => Number(days ?? 0) === 0;
  if (isToday(fromDays) && toDays != null) return "next";
  if (fromDays == null) return "today";
  return isToday(toDays) ? "last" : "between";
}

export function anniversaryParts(given: Properties, context: Context): Part[] {
  const { fromDays, toDays } = given;
  const date = propertySlot(
    context,
    "profile",
    given.propertyName,
    (propertyName) => ({ propertyName }),
    ({ type }) => type === "date",
  );
  const period = periodOf(given);
  const negative = (days: unknown) => (Number.isNaN(Number(days)) ? days : 0 - Number(days));
  const from = numberSlot("From day", fromDays, (days) => ({ fromDays: days }));
  const to = numberSlot("Days", toDays, (days) => ({ toDays: days }));
  const days: Record<string, Part[]> = {
    next: [to, words(Number(toDays) === 1 ? "day" : "days")],
    last: [numberSlot("Days", negative(fromDays), (count) => ({ fromDays: negative(count) })), words("days")],
    between: [from, words("and"), to, words("days from today")],
  };
  return [
    { ...date, text: date.text && anniversaryName(date.text) },
    choice("When", period, PERIODS, (next) => PERIOD_STARTS[next] ?? {}),
    ...(days[period] ?? []),
    zoneNote(context.vocabulary.timeZone),
  ];
}

export function consentName({ typeIdentifier, scope }: Vocabulary["consents"][number], vocabulary: Vocabulary): string {
  const site = scope ? ` on ${definitionName(vocabulary, "scope", scope)}` : "";
  return `${humanize(typeIdentifier)} consent${site}`;
}

const STATUSES = optionsOf({ GRANTED: "is granted", DENIED: "is denied", REVOKED: "is revoked or expired" });

export function consentParts(given: Properties, { vocabulary }: Context): Part[] {
  const current = { typeIdentifier: textOf(given.typeIdentifier), scope: textOf(given.scope) };
  const options = vocabulary.consents.map((one) => ({ value: consentKey(one), label: consentName(one, vocabulary) }));
  const consent = choice("Consent", consentKey(current), options, (key) => {
    const [, scope, typeIdentifier] = /^(?:(.*)\/)?(.*)$/s.exec(key) ?? [];
    return {
      scope: undefined,
      ...(vocabulary.consents.find((one) => consentKey(one) === key) ?? { scope, typeIdentifier }),
    };
  });
  return [
    { ...consent, text: current.typeIdentifier && consentName(current, vocabulary), other: String },
    choice("Status", textOf(given.status).toUpperCase() || "GRANTED", STATUSES, (status) => ({ status })),
  ];
}
