import pg from "pg";
import { foldTable, LOOSE_ACCENTS_PATTERN } from "@/lib/conditions/fold";
import { EARTH_RADIUS_METRES, LARGEST_AMOUNT, NUMBER_PATTERN } from "@/lib/conditions/values";
import { EARLIEST_INSTANT, EPOCH_PATTERN, ISO_DATE_PATTERN, LATEST_INSTANT } from "@/lib/model/instant";

// The SQL functions that compiled conditions call. They are generated from the tables and patterns that the in-memory
// evaluator uses, and installed at start-up. None raises an error, whatever is stored.
//
// The short ones are single expressions, which PostgreSQL inlines. Loops over arrays stay behind a function call
// because a correlated subquery would keep the whole query from running in parallel.

const quoted = pg.escapeLiteral;

const expression = (signature: string, returns: string, body: string) =>
  `CREATE OR REPLACE FUNCTION portrait_${signature} RETURNS ${returns}
   LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $body$ SELECT ${body} $body$`;

const procedure = (signature: string, returns: string, body: string, onNull = "STRICT") =>
  `CREATE OR REPLACE FUNCTION portrait_${signature} RETURNS ${returns}
   LANGUAGE plpgsql IMMUTABLE ${onNull} PARALLEL SAFE AS $body$ ${body} $body$`;

const folding = () => [
  procedure(
    "fold_unicode(t text)",
    "text",
    `DECLARE folded text := ''; c text;
     BEGIN
       FOREACH c IN ARRAY string_to_array(t, NULL) LOOP
         folded := folded || coalesce(${quoted(JSON.stringify(Object.fromEntries(foldTable())))}::jsonb ->> c, c);
       END LOOP;
       RETURN regexp_replace(folded COLLATE "C", ${quoted(LOOSE_ACCENTS_PATTERN)}, ${quoted("\\1")}, 'g');
     END`,
  ),
  expression(
    "fold(t text)",
    "text",
    `CASE WHEN octet_length(t) = length(t) THEN lower(t COLLATE "C") ELSE portrait_fold_unicode(t) END`,
  ),
];

const TEXT = "(v #>> '{}')";
const IS_NUMERIC_TEXT = `${TEXT} COLLATE "C" ~ ${quoted(NUMBER_PATTERN)}`;

const NUMBER_AS_AMOUNT = `CASE WHEN abs(v::numeric) < ${LARGEST_AMOUNT} THEN v::numeric END`;

const conversions = [
  expression(
    "text(v jsonb)",
    "text",
    `CASE jsonb_typeof(v) WHEN 'string' THEN portrait_fold${TEXT} WHEN 'number' THEN ${TEXT} WHEN 'boolean' THEN ${TEXT} END`,
  ),
  expression(
    "number(v jsonb)",
    "float8",
    `CASE jsonb_typeof(v) WHEN 'number' THEN v::float8
     WHEN 'string' THEN CASE WHEN ${IS_NUMERIC_TEXT} THEN ${TEXT}::float8 END END`,
  ),
  expression(
    "amount(v jsonb)",
    "numeric",
    `CASE jsonb_typeof(v) WHEN 'number' THEN ${NUMBER_AS_AMOUNT}
     WHEN 'string' THEN CASE WHEN ${IS_NUMERIC_TEXT} THEN ${TEXT}::numeric END END`,
  ),
  expression(
    "sum_of_list(list jsonb)",
    "numeric",
    "sum(portrait_amount(v)) FROM jsonb_array_elements(list) AS element(v)",
  ),
  expression(
    "sum(v jsonb)",
    "numeric",
    `CASE jsonb_typeof(v) WHEN 'number' THEN ${NUMBER_AS_AMOUNT} WHEN 'array' THEN portrait_sum_of_list(v)
     ELSE portrait_amount(v) END`,
  ),
  procedure(
    "parse_instant(t text, zone text)",
    "float8",
    `BEGIN
       IF t COLLATE "C" !~ ${quoted(ISO_DATE_PATTERN.replace(/\((?!\?)/g, "(?:"))} THEN
         RETURN CASE WHEN t COLLATE "C" ~ ${quoted(EPOCH_PATTERN)} THEN t::float8 END;
       END IF;
       IF starts_with(t, '0000') THEN RETURN NULL; END IF;
       IF substr(t, 9, 2)::int > 28 THEN
         IF date_part('day', (left(t, 8) || '01')::date + (substr(t, 9, 2)::int - 1)) < 29 THEN RETURN NULL; END IF;
       END IF;
       IF substr(t, 20, 1) = '.' THEN t := regexp_replace(t, '([.][0-9]{3})[0-9]+', ${quoted("\\1")}); END IF;
       RETURN round(1000 * date_part('epoch',
         CASE WHEN substr(t, 17) COLLATE "C" ~ '[Z+-]' THEN t::timestamptz ELSE t::timestamp AT TIME ZONE zone END));
     END`,
  ),
  expression(
    "instant(v jsonb, zone text)",
    "float8",
    `CASE jsonb_typeof(v) WHEN 'string' THEN portrait_parse_instant(${TEXT}, zone) WHEN 'number' THEN v::float8 END`,
  ),
  procedure(
    "month_day(at float8, zone text)",
    "int",
    `BEGIN
       IF at NOT BETWEEN ${EARLIEST_INSTANT} AND ${LATEST_INSTANT} THEN RETURN NULL; END IF;
       RETURN to_char(to_timestamp(floor(floor(at) / 1000)) AT TIME ZONE zone, 'MMDD')::int;
     END`,
  ),
  procedure(
    "point(v jsonb)",
    "point",
    `DECLARE pair jsonb := CASE jsonb_typeof(v)
         WHEN 'object' THEN jsonb_build_array(v -> 'lat', v -> 'lon')
         WHEN 'string' THEN to_jsonb(string_to_array(replace(${TEXT}, ' ', ''), ',')) END;
       lat float8 := portrait_number(pair -> 0);
       lon float8 := portrait_number(pair -> 1);
     BEGIN
       RETURN CASE WHEN jsonb_array_length(pair) = 2 AND abs(lat) <= 90 AND abs(lon) <= 180 THEN point(lat, lon) END;
     END`,
  ),
  procedure(
    "metres(a point, b point)",
    "float8",
    // Rounding keeps a vanishing angle from raising an underflow error when it is squared.
    `DECLARE north float8 := round((b[0] - a[0])::numeric, 30); east float8 := round((b[1] - a[1])::numeric, 30);
     BEGIN
       RETURN 2 * ${EARTH_RADIUS_METRES} * asin(sqrt(least(1,
         sin(radians(north) / 2) ^ 2 + cosd(a[0]) * cosd(b[0]) * sin(radians(east) / 2) ^ 2)));
     END`,
  ),
  expression(
    "total(v jsonb)",
    "jsonb",
    `to_jsonb(coalesce(sum(portrait_amount(coalesce(entry.value, part))), 0)::float8)
     FROM jsonb_path_query(v, 'lax $[*]') AS part
     LEFT JOIN jsonb_each(CASE jsonb_typeof(part) WHEN 'object' THEN part END) AS entry ON true`,
  ),
  expression(
    "consents(consents jsonb, now float8, zone text)",
    "jsonb",
    `coalesce(jsonb_object_agg(key, CASE WHEN portrait_instant(value -> 'revokeDate', zone) <= now
       THEN value || '{"status": "REVOKED"}' ELSE value END), '{}') FROM jsonb_each(consents)`,
  ),
];

/** `portrait_<name>(v, ...)`: whether `v`, or some element if it is an array, passes. Never NULL. */
function test(name: string, parameters: Record<string, string>, passes: string): string[] {
  const declared = ["v jsonb", ...Object.entries(parameters).map((parameter) => parameter.join(" "))].join(", ");
  const handedOn = ["v", ...Object.keys(parameters)].join(", ");
  return [
    // A loop, since starting a subquery for each row would cost several times as much.
    procedure(
      `any_${name}(${declared.replace("v jsonb", "list jsonb")})`,
      "boolean",
      `DECLARE v jsonb;
       BEGIN
         FOR place IN 0 .. jsonb_array_length(list) - 1 LOOP
           v := list -> place;
           IF (${passes}) THEN RETURN true; END IF;
         END LOOP;
         RETURN false;
       END`,
      "CALLED ON NULL INPUT",
    ),
    // IS TRUE keeps SQL's NULL from leaking through a NOT.
    expression(
      `${name}(${declared})`,
      "boolean",
      `CASE WHEN jsonb_typeof(v) = 'array' THEN portrait_any_${name}(${handedOn}) ELSE (${passes}) IS TRUE END`,
    ),
  ];
}

const bounds = (type: string) => ({ low: type, with_low: "boolean", high: type, with_high: "boolean" });

const inRange = (value: string) =>
  `(low IS NULL OR CASE WHEN with_low THEN ${value} >= low ELSE ${value} > low END)
   AND (high IS NULL OR CASE WHEN with_high THEN ${value} <= high ELSE ${value} < high END)`;

const tests = [
  ...test("exists", {}, "jsonb_typeof(v) <> 'null'"),
  ...test(
    "text_in",
    { texts: "text[]", booleans: "boolean[]" },
    `CASE jsonb_typeof(v) WHEN 'string' THEN portrait_fold${TEXT} = ANY (texts)
     WHEN 'number' THEN ${TEXT} = ANY (texts) WHEN 'boolean' THEN v::boolean = ANY (booleans) END`,
  ),
  ...test("number_in", { numbers: "float8[]" }, "portrait_number(v) = ANY (numbers)"),
  ...test("instant_in", { instants: "float8[]", zone: "text" }, "portrait_instant(v, zone) = ANY (instants)"),
  ...test(
    "text_range",
    { ...bounds("text"), skips_numbers: "boolean" },
    `NOT (skips_numbers AND jsonb_typeof(v) = 'number') AND ${inRange('portrait_text(v) COLLATE "C"')}`,
  ),
  ...test(
    "number_range",
    { ...bounds("float8"), skips_texts: "boolean" },
    `NOT (skips_texts AND jsonb_typeof(v) = 'string') AND ${inRange("portrait_number(v)")}`,
  ),
  ...test("instant_range", { ...bounds("float8"), zone: "text" }, inRange("portrait_instant(v, zone)")),
  ...test(
    "month_day_in",
    { days: "int[]", zone: "text" },
    "portrait_month_day(portrait_instant(v, zone), zone) = ANY (days)",
  ),
  ...test("like", { patterns: "text[]" }, `portrait_text(v) COLLATE "C" LIKE ANY (patterns)`),
  ...test("matches", { pattern: "text" }, `portrait_text(v) COLLATE "C" ~ pattern`),
  ...test(
    "near",
    { lat: "float8", lon: "float8", metres: "float8" },
    "portrait_metres(portrait_point(v), point(lat, lon)) <= metres",
  ),
  ...test(
    "inside",
    { south: "float8", west: "float8", north: "float8", east: "float8" },
    `(portrait_point(v))[0] > south AND (portrait_point(v))[0] < north
     AND (portrait_point(v))[1] > west AND (portrait_point(v))[1] < east`,
  ),
];

/** In the order in which they must be created. */
export const conditionRoutines = (): string[] => [...folding(), ...conversions, ...tests];
