import type { ColumnSurvey, ColumnType, DateOrder, DecimalMark } from "@/lib/model/import";
import { isIsoDate } from "@/lib/model/instant";
import { type Cell, isBlank, textOf } from "./files/rows";
import { defaultPropertyFor, namesCode, namesDate, namesList, namesPlace, namesTime } from "./names";
import { numberToDate, readDate } from "./values/dates";
import { isCodeOfDigits, readNumber, unitOf } from "./values/numbers";
import { isBracketedList, isEmail, isPlaceholder, isQuotedList, readFlag, readYesNo, unguard } from "./values/words";
import { isTextProperty, readValue } from "./values/written";

const EXAMPLES = 3;
const EXAMPLE_LENGTH = 80;
const LIST_SEPARATORS = [",", ";", "|"];
const DATE_SHAPE = /^\d{1,4}([-/.])\d\d?\1\d{2,4}(?!\d)/;

/** How the values of a column fare under two rival readings, such as day first and month first. */
class Rivals<Reading extends string> {
  /** Values that at least one of the readings accepts. */
  fits = 0;
  /** The first value that they do not read alike. */
  disputed?: string;
  private readonly onlyBy = [0, 0];

  constructor(private readonly readings: readonly [Reading, Reading]) {}

  add<Value>(text: string, first: Value | undefined, second: Value | undefined): boolean {
    if (first === undefined && second === undefined) return false;
    this.fits++;
    if (first === undefined) this.onlyBy[1] = (this.onlyBy[1] ?? 0) + 1;
    else if (second === undefined) this.onlyBy[0] = (this.onlyBy[0] ?? 0) + 1;
    if (first !== second) this.disputed ??= text;
    return true;
  }

  /** The reading that some value needs and none rules out. */
  get proven(): Reading | undefined {
    const [first, second] = this.onlyBy;
    return Boolean(first) === Boolean(second) ? undefined : this.readings[first ? 0 : 1];
  }

  get isMixed(): boolean {
    return this.onlyBy.every(Boolean);
  }
}

/** Looks at every value of a column, and keeps only counts. */
export class ColumnTally {
  private filled = 0;
  private readonly examples = new Set<string>();
  private readonly numbers = new Rivals<DecimalMark>(["point", "comma"]);
  private readonly dates = new Rivals<DateOrder>(["dmy", "mdy"]);
  private readonly units = new Set<string>();
  private readonly separators = new Map(LIST_SEPARATORS.map((separator) => [separator, 0]));
  private readonly count = {
    placeholders: 0,
    /** Digits that a number would spoil, and values that their writer marked as text. */
    codes: 0,
    quotedNumbers: 0,
    fractions: 0,
    numberDates: 0,
    impossibleDates: 0,
    yesNo: 0,
    flags: 0,
    emails: 0,
    lists: 0,
    structures: 0,
    /** Cells of an export that do not stand for the text they show. */
    written: 0,
  };
  private firstOther = { number: 0, date: 0 };
  private onlyCapitalNo = true;

  constructor(private readonly format: { isJson: boolean; exported: boolean }) {}

  add(cell: Cell, line: number): void {
    if (isBlank(cell)) return;
    this.filled++;
    if (this.examples.size < EXAMPLES) this.examples.add(unguard(textOf(cell)).slice(0, EXAMPLE_LENGTH).toWellFormed());
    if (typeof cell === "string") this.addText(cell, line);
    else if (typeof cell === "number") this.addNumber(String(cell), cell, cell);
    else if (typeof cell === "boolean") this.addYesNo(String(cell));
    else if (Array.isArray(cell) && cell.every((entry) => typeof entry === "string")) this.count.lists++;
    else this.count.structures++;
  }

  private addYesNo(text: string): void {
    this.count.yesNo++;
    this.onlyCapitalNo &&= text === "NO" || text === "N";
  }

  private addNumber(text: string, point: number | undefined, comma: number | undefined): boolean {
    if (!this.numbers.add(text, point, comma)) return false;
    const value = point ?? comma ?? 0;
    if (!Number.isInteger(value) || !Number.isInteger(comma ?? 0)) this.count.fractions++;
    if (value === 0 || value === 1) this.count.flags++;
    if (value >= 10_000 && !this.isRuledOut(this.count.numberDates) && numberToDate(value)) this.count.numberDates++;
    return true;
  }

  /** Spares the work of trying a type that a thousand values have not made likely. */
  private isRuledOut(fits: number): boolean {
    return fits === 0 && this.filled - this.count.placeholders > 1000;
  }

  private addText(cell: string, line: number): void {
    const { count } = this;
    // An export in JSON means every text as it stands.
    if (this.format.exported && this.format.isJson && !isIsoDate(cell) && !isEmail(cell)) return;
    if (this.format.exported && readValue(cell) !== cell) count.written++;
    const text = unguard(cell);
    if (isPlaceholder(cell)) {
      count.placeholders++;
      return;
    }
    // Some programs guard every cell that starts with a minus, negative numbers too.
    if (text !== cell && (text[0] !== "-" || this.format.exported)) count.codes++;

    const hasDigit = /[\d０-９]/.test(text);
    if (hasDigit && !this.isRuledOut(this.numbers.fits) && this.addNumberText(text)) return;
    this.firstOther.number ||= line;
    if (hasDigit && !this.isRuledOut(this.dates.fits) && this.addDateText(text)) return;
    this.firstOther.date ||= line;

    if (readYesNo(text) !== undefined) this.addYesNo(text);
    else if (text.length < 4 && readFlag(text) !== undefined) count.flags++;
    else if (isEmail(text)) count.emails++;
    else if (isBracketedList(text) || isQuotedList(text)) count.lists++;
    for (const [separator, cells] of this.separators) {
      if (text.includes(separator)) this.separators.set(separator, cells + 1);
    }
  }

  private addNumberText(text: string): boolean {
    const point = readNumber(text, "point");
    const isPlain = /^-?\d+$/.test(text);
    if (!this.addNumber(text, point, isPlain ? point : readNumber(text, "comma"))) return false;
    if (isCodeOfDigits(text)) this.count.codes++;
    if (this.format.isJson) this.count.quotedNumbers++;
    const unit = isPlain ? undefined : unitOf(text);
    if (unit) this.units.add(unit);
    return true;
  }

  private addDateText(text: string): boolean {
    const dayFirst = readDate(text, "dmy");
    if (this.dates.add(text, dayFirst, dayFirst === text ? text : readDate(text, "mdy"))) return true;
    if (!DATE_SHAPE.test(text)) return false;
    this.count.impossibleDates++;
    return true;
  }

  /** The decimal mark that the column proves, if it holds nothing but numbers. */
  provenDecimal(header: string): DecimalMark | undefined {
    const type = this.typeOf(header);
    return type === "double" || type === "integer" ? this.numbers.proven : undefined;
  }

  private get values(): number {
    return this.filled - this.count.placeholders;
  }

  private isMost(fits: number): boolean {
    return fits > 0 && fits * 2 >= this.values;
  }

  private typeOf(header: string): ColumnType {
    const { count, numbers, dates, values } = this;
    const { exported, isJson } = this.format;
    const isAll = (fits: number) => values > 0 && fits === values;
    const isCode = exported ? isTextProperty(header) : namesCode(header);
    if (count.structures > 0 || (isJson && count.lists > 0 && !isAll(count.lists))) return "json";

    if (isAll(numbers.fits) && count.codes + count.quotedNumbers === 0 && !numbers.isMixed && (!isCode || isJson)) {
      // "Time" alone may be a duration, so it takes a time of day to make its numbers dates.
      const isDated = namesDate(header) || (namesTime(header) && count.fractions > 0);
      if (!exported && isAll(count.numberDates) && isDated) return "date";
      return count.fractions > 0 ? "double" : "integer";
    }
    const isDates = this.isMost(dates.fits) && isAll(dates.fits + (exported ? 0 : count.impossibleDates));
    if (isDates && !isCode && !(exported && count.written > 0)) return "date";
    const couldBeNorway = this.onlyCapitalNo && (namesPlace(header) || isCode || count.placeholders > 0);
    if (isAll(count.yesNo) && !couldBeNorway) return "boolean";
    if (exported && !isJson) return count.written > 0 && !isCode ? "json" : "string";
    if (this.isMost(count.lists) || (namesList(header) && !isJson)) return "list";
    return isAll(count.emails) || defaultPropertyFor(header) === "email" ? "email" : "string";
  }

  /** `fileDecimal` is the mark to take when the column's own values leave it open. */
  finish(header: string, fileDecimal: (disputed: string) => DecimalMark | undefined): ColumnSurvey {
    const { count, numbers, dates } = this;
    const likely: [ColumnType, number][] = [
      [count.fractions > 0 ? "double" : "integer", count.codes > 0 ? 0 : numbers.fits],
      ["date", dates.fits + count.numberDates],
      ["boolean", count.yesNo + count.flags],
      ["email", count.emails],
    ];
    const [[listSeparator] = [","]] = [...this.separators].sort((a, b) => b[1] - a[1]);
    const fallback = numbers.disputed && !numbers.isMixed ? fileDecimal(numbers.disputed) : undefined;
    const decimal = numbers.proven ?? fallback;
    return {
      header,
      filled: this.filled,
      examples: [...this.examples],
      type: this.typeOf(header),
      plausible: likely.filter(([, fits]) => this.isMost(fits)).map(([type]) => type),
      dateOrder: dates.proven,
      ambiguousDate: dates.proven ? undefined : dates.disputed,
      decimal,
      ambiguousNumber: decimal ? undefined : numbers.disputed,
      listSeparator,
    };
  }

  /** What a user would not expect of the finished column. They cite lines, since notes outlive the file. */
  notesOn({ header, type }: ColumnSurvey): string[] {
    const { count, numbers, dates, firstOther } = this;
    const notes: string[] = [];
    const isNumber = type === "integer" || type === "double";
    if (count.placeholders > 0 && (isNumber || type === "date" || type === "boolean")) {
      notes.push(`"${header}" has marks such as n/a in ${count.placeholders} of its cells; they count as empty.`);
    }
    if (isNumber && this.units.size > 0) {
      const units = [...this.units].join(", ");
      notes.push(
        `"${header}" is read as plain numbers, without ${units}${this.units.size > 1 ? "; nothing is converted" : ""}.`,
      );
    }
    if (type === "date" && count.numberDates > 0) notes.push(`The numbers in "${header}" are read as dates.`);
    if (type !== "string" || namesCode(header)) return notes;
    if (this.format.isJson && this.isMost(numbers.fits)) return [`"${header}" has numbers in quotes, and stays text.`];
    if (count.codes > 0) return notes;
    if (this.isMost(dates.fits)) {
      notes.push(
        `"${header}" mostly holds dates, but not all${firstOther.date ? `: see line ${firstOther.date}` : ""}.`,
      );
    } else if (this.isMost(numbers.fits)) {
      const cause = numbers.isMixed
        ? "with both decimal points and decimal commas"
        : `but not on line ${firstOther.number}`;
      notes.push(`"${header}" mostly holds numbers, ${cause}.`);
    }
    return notes;
  }
}
