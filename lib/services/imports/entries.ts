// From a row's cells to what it says about a person, by the plan. Nothing here looks at what is stored.

import Big from "big.js";
import type { z } from "zod";
import { event } from "@/lib/model/event";
import { type ColumnPlan, columnName, type FileSurvey, type ImportPlan } from "@/lib/model/import";
import { isStorableInstant, parseInstant } from "@/lib/model/instant";
import { MAX_ID_LENGTH } from "@/lib/model/item";
import { isForbiddenKey, isObject } from "@/lib/model/json";
import { type Consent, consent, consentKey, profile } from "@/lib/model/profile";
import { type Cell, isBlank, quoted, type Row, textOf } from "./files/rows";
import { namesCode } from "./names";
import { keysOf } from "./paths";
import { type CellContext, cellReader, Refusal, textReader, withoutPointZero } from "./values/cell-reader";
import { isEmail, isPlaceholder, readConsentStatus, readFlag } from "./values/words";

export interface Destination {
  /** From the root of the profile or event. */
  keys: string[];
  overwrite: boolean;
}

export interface Entry {
  /** The row's place among the file's rows, from 0. */
  position: number;
  id?: string;
  matchValue?: string;
  /** The id that the person gets if nobody is found. */
  newId: string;
  /** One for each destination; undefined where the cell is empty. */
  values: unknown[];
  consents: Consent[];
  deletes: boolean;
  /** For events. */
  time: number;
  eventType: string;
}

export const matchesByEmail = ({ match, columns }: ImportPlan) =>
  match !== null && (match.property === "properties.email" || columns[match.column]?.type === "email");

type Reader<Value> = (cells: Cell[]) => Value;

function accept<Value>(value: Value | Refusal): Value {
  if (value instanceof Refusal) throw value;
  return value;
}

/** The readers of single columns. They throw a `Refusal` for a cell that cannot be taken. */
function columnReaders(plan: ImportPlan, survey: FileSurvey, context: CellContext) {
  const text = textReader(context);
  const refusal = (column: number, reason: string) => new Refusal(`${columnName(survey, column)}: ${reason}`);

  function value(column: number, changes?: Partial<ColumnPlan>): Reader<unknown> {
    const planned: ColumnPlan = { property: null, type: "string", ...plan.columns[column], ...changes };
    const read = cellReader(columnName(survey, column), planned, context);
    const { header = "", plausible = [] } = survey.columns[column] ?? {};
    if (planned.type !== "string" || context.exported || !namesCode(header) || !plausible.includes("integer")) {
      return (cells) => accept(read(cells[column]));
    }
    return (cells) => (isBlank(cells[column]) ? undefined : withoutPointZero(text(cells[column])));
  }

  /** A property takes any value, but an item's own fields have a shape. */
  function field(column: number, path: string): Reader<unknown> {
    const shapes: Record<string, z.ZodType> = plan.kind === "events" ? event.shape : profile.shape;
    const shape = Object.hasOwn(shapes, path) ? shapes[path] : undefined;
    if (!shape) return value(column);
    const read = value(column, { type: shape.safeParse("text").success ? "string" : "json" });
    return (cells) => {
      const given = read(cells) ?? undefined;
      if (given === undefined || shape.safeParse(given).success) return given;
      throw refusal(column, `${quoted(cells[column])} does not fit this field`);
    };
  }

  /** An id or the like. "n/a" is none: it would make one person of all who have it. */
  function key(column: number | null | undefined): Reader<string | undefined> {
    if (column == null) return () => undefined;
    return (cells) => {
      const cell = cells[column];
      if (isBlank(cell)) return undefined;
      const written = text(cell);
      if (typeof cell === "object") throw refusal(column, `${quoted(cell)} is not a single value`);
      if (written.length > MAX_ID_LENGTH) throw refusal(column, `longer than ${MAX_ID_LENGTH} characters`);
      if (context.exported) return written;
      if (/^\d\.\d{1,7}E\+(1[1-9]|[2-9]\d)$/.test(written)) {
        throw refusal(column, `a spreadsheet has rounded this to ${written}. Export it again as text`);
      }
      return isPlaceholder(written) ? undefined : withoutPointZero(written);
    };
  }

  function product([first, second]: [number, number]): Reader<number | undefined> {
    const factors = [value(first, { type: "double" }), value(second, { type: "double" })];
    return (cells) => {
      const [a, b] = factors.map((read) => read(cells));
      if (typeof a !== "number" || typeof b !== "number") return undefined;
      if (!Number.isFinite(a * b)) throw refusal(first, "the product is too large");
      return new Big(a).times(b).toNumber() + 0;
    };
  }

  function time(column: number | null): Reader<number> {
    if (column === null) return () => 0;
    const read = value(column, { type: "date" });
    return (cells) => {
      const date = read(cells);
      if (date === undefined) throw refusal(column, "empty, so the event has no time");
      const instant = parseInstant(date, context.timeZone);
      if (!isStorableInstant(instant)) throw refusal(column, `${quoted(cells[column])} is not a date`);
      return instant;
    };
  }

  function consentOf(column: number, which: NonNullable<ColumnPlan["consent"]>): Reader<Consent[]> {
    return (cells) => {
      const cell = cells[column];
      if (isBlank(cell) || isPlaceholder(textOf(cell))) return [];
      const whole = isObject(cell) ? consent.safeParse(cell).data : undefined;
      if (whole && !isForbiddenKey(consentKey(whole))) return [whole];
      const status = readConsentStatus(text(cell));
      if (!status) throw refusal(column, `${quoted(cell)} is not yes or no`);
      return [{ ...which, status }];
    };
  }

  return { field, key, product, time, consentOf, refusal };
}

export function entryReader(
  plan: ImportPlan,
  survey: FileSurvey,
  timeZone: string,
  derivedId: (name: string) => string,
) {
  const context = { timeZone, exported: survey.exported, isJson: survey.layout.format === "jsonl" };
  const read = columnReaders(plan, survey, context);
  const { idColumn, match, deleteColumn } = plan;

  const fields = [
    ...plan.columns.flatMap(({ property, overwrite }, column) =>
      property === null ? [] : { property, overwrite, read: read.field(column, property) },
    ),
    ...plan.products.map(({ property, factors }) => ({ property, overwrite: true, read: read.product(factors) })),
  ];
  const destinations: Destination[] = fields.map(({ property, overwrite = plan.overwrite }) => ({
    keys: keysOf(property) ?? [],
    overwrite,
  }));
  const consents = plan.columns.flatMap(({ consent }, column) => (consent ? read.consentOf(column, consent) : []));
  const readId = read.key(idColumn);
  const readMatch = read.key(match?.column);
  const readEventType = read.key(plan.eventTypeColumn);
  const readTime = read.time(plan.kind === "events" ? plan.timeColumn : null);
  const byEmail = matchesByEmail(plan);
  // A contact without an address is still a contact, but a row without its id, or an event without a person, is not.
  const neededColumn = plan.kind === "events" || !match ? (idColumn ?? match?.column) : undefined;

  function entryOf(row: Row, position: number): Entry {
    const { cells } = row;
    const id = readId(cells);
    let matchValue = readMatch(cells);
    if (match && byEmail && matchValue !== undefined && !isEmail(matchValue)) {
      if (id === undefined) throw read.refusal(match.column, `${quoted(matchValue)} is not an email address`);
      matchValue = undefined;
    }
    if (neededColumn !== undefined && id === undefined && matchValue === undefined) {
      throw read.refusal(neededColumn, "empty, so the row belongs to nobody");
    }
    return {
      position,
      id,
      matchValue,
      newId:
        id ??
        derivedId(
          matchValue === undefined ? `row ${position}` : `value ${byEmail ? matchValue.toLowerCase() : matchValue}`,
        ),
      values: fields.map((field) => field.read(cells)),
      consents: consents.flatMap((readConsent) => readConsent(cells)),
      deletes: deleteColumn !== null && readFlag(textOf(cells[deleteColumn])) === true,
      time: readTime(cells),
      eventType: readEventType(cells) ?? plan.eventType.trim(),
    };
  }

  return {
    destinations,
    read(row: Row, position: number): Entry | Refusal {
      if (row.fault) return new Refusal(row.fault);
      try {
        return entryOf(row, position);
      } catch (error) {
        if (error instanceof Refusal) return error;
        throw error;
      }
    },
  };
}
