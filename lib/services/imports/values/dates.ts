import type { DateOrder } from "@/lib/model/import";
import { DAY, formatInstant, isStorableInstant, parseInstant } from "@/lib/model/instant";

const MONTH_LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "da"];

const MONTHS = new Map<string, number>([
  ["sept", 9],
  ["mrz", 3],
]);
for (const language of MONTH_LANGUAGES) {
  for (const month of ["long", "short"] as const) {
    const format = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
    for (let index = 0; index < 12; index++) {
      MONTHS.set(format.format(Date.UTC(2000, index)).toLowerCase().replace(".", ""), index + 1);
    }
  }
}

const ZONE_NAMES: Record<string, string> = {
  utc: "Z",
  gmt: "Z",
  z: "Z",
  cet: "+01:00",
  cest: "+02:00",
  est: "-05:00",
  edt: "-04:00",
  cdt: "-05:00",
  mst: "-07:00",
  mdt: "-06:00",
  pst: "-08:00",
  pdt: "-07:00",
};

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
/** Groups: the date, hour, minute, second, fraction, a or p, a zone's name, an offset's sign, hours and minutes. */
const WITH_TIME =
  /^(.{6,}?)(?:T|,? (?:at |um )?)(\d\d?)[:.h](\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)? ?([a-z]{1,4})? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: \(.*\))?$/i;
const YEAR_FIRST = /^(\d{4})(?:[-/年]|\. ?)(\d\d?)(?:[-/月]|\. ?)(\d\d?)[.日]?$/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:de |of )?(\p{L}{3,})\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(\p{L}{3,})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)$/u;

/** A year of two digits is read as one from 1940 to 2039. */
const fullYear = (year = "") => (year.length === 2 ? `${Number(year) < 40 ? 20 : 19}${year}` : year);
const twoDigits = (value: string | number = 0) => String(value).padStart(2, "0");
const isoDay = (year?: string, month?: string | number, day?: string) =>
  `${fullYear(year)}-${twoDigits(month)}-${twoDigits(day)}`;

function readDay(text: string, order: DateOrder): string | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return isoDay(yearFirst[1], yearFirst[2], yearFirst[3]);
  const [, first, , second, year] = YEAR_LAST.exec(text) ?? [];
  if (year) return order === "dmy" ? isoDay(year, second, first) : isoDay(year, first, second);
  const dayFirst = DAY_THEN_NAME.exec(text);
  if (dayFirst) return isoDay(dayFirst[3], MONTHS.get(dayFirst[2]?.toLowerCase() ?? ""), dayFirst[1]);
  const nameFirst = NAME_THEN_DAY.exec(text);
  if (nameFirst) return isoDay(nameFirst[3], MONTHS.get(nameFirst[1]?.toLowerCase() ?? ""), nameFirst[2]);
  return undefined;
}

function respell(text: string, order: DateOrder): string | undefined {
  const plain = text.normalize("NFKC").replace(/\s+/g, " ").replace(WEEKDAY, "");
  const timed = WITH_TIME.exec(plain);
  if (!timed) return readDay(plain, order);

  const [, date = "", hour, minute, second, fraction, half, zoneName, sign, zoneHours, zoneMinutes] = timed;
  const day = readDay(date, order);
  const named = zoneName ? ZONE_NAMES[zoneName.toLowerCase()] : "";
  if (!day || named === undefined || (half && Number(hour) > 12)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  const zone = sign ? `${sign}${twoDigits(zoneHours)}:${twoDigits(zoneMinutes)}` : named;
  return `${day}T${twoDigits(hours)}:${minute}:${twoDigits(second)}${fraction ? `.${fraction}` : ""}${zone}`;
}

const isDate = (iso: string) => iso[4] === "-" && parseInstant(iso) !== undefined;

/** A date in any common spelling as ISO 8601, with a time and a zone only if it had them. */
export function readDate(text: string, order: DateOrder): string | undefined {
  if (text.length < 6 || text.length > 80) return undefined;
  if (isDate(text)) return text;
  const iso = respell(text, order);
  return iso && isDate(iso) ? iso : undefined;
}

const SERIAL_OF_1970 = 25_569;
const LAST_SERIAL = 2_958_465;

/** A spreadsheet's count of days since 1900. */
export function serialToIso(serial: number): string | undefined {
  if (serial < 1 || serial > LAST_SERIAL) return undefined;
  // Spreadsheets count a 29 February 1900 that never was.
  const days = (serial < 60 ? serial + 1 : serial) - SERIAL_OF_1970;
  const iso = formatInstant(Math.round((days * DAY) / 1000) * 1000);
  return iso.endsWith("T00:00:00Z") ? iso.slice(0, 10) : iso.slice(0, 19).replace("T", " ");
}

/** A date that was saved as a number. The ways of doing so do not overlap for the years 1927 to 2099. */
export function numberToDate(value: number): string | undefined {
  if (value >= 10_000 && value < 73_051) return serialToIso(value);
  if (value >= 19_000_101 && value <= 20_991_231)
    return readDate(String(value).replace(/^(\d{4})(\d\d)/, "$1-$2-"), "dmy");
  if (value >= 3e8 && value < 4.1e9) return new Date(value * 1000).toJSON();
  if (value >= 3e11 && value < 4.1e12) return new Date(value).toJSON();
  return undefined;
}

/** The form in which a property keeps a date: a day stays a day, and a time without a zone becomes UTC. */
export function storedDate(iso: string, timeZone: string): string | undefined {
  if (iso.length === 10 || /T.*[Z+-]/.test(iso)) return iso;
  const instant = parseInstant(iso, timeZone);
  return isStorableInstant(instant) ? new Date(instant).toJSON().replace(".000Z", "Z") : undefined;
}
