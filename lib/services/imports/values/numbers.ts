import type { DecimalMark } from "@/lib/model/import";

const SIMPLE_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;
/** With anything but three digits after it, a point cannot mark thousands. */
const SIMPLE_DECIMAL = /^-?\d{1,15}\.(?:\d\d?|\d{4,20})$/;

const CURRENCY =
  "(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|ZAR|kr\\.?|Fr\\.|zł|Kč|Ft|円|元)";
/** Groups: the sign before a currency, the sign after it, the figures, a minus behind them. */
const DRESSED = new RegExp(
  `^([+-]?)\\s*(?:${CURRENCY}\\s*)?([+-]?)([\\d.,][\\d.,'’\\s]*?(?:[eE][+-]?\\d{1,3})?)(-?)\\s*(?:${CURRENCY}|%)?$`,
  "u",
);

/** Thousands come in threes, or in the twos and threes of India. Groups: whole, fraction, exponent. */
const figures = (thousands: string, mark: string) =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}(?:${thousands}\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3}(?!,))(?:${mark}(\\d+))?([eE][+-]?\\d+)?$`,
  );
const FIGURES: Record<DecimalMark, RegExp> = {
  point: figures("[,'’\\s]", "\\."),
  comma: figures("[.'’\\s]", ","),
};

/** The number in a text, with any currency sign, thousands marks and way of writing a minus. */
export function readNumber(text: string, decimal: DecimalMark): number | undefined {
  if (SIMPLE_INTEGER.test(text)) return Number(text);
  if (SIMPLE_DECIMAL.test(text)) return decimal === "point" ? Number(text) : undefined;
  if (text.length > 60) return undefined;
  const plain = text.normalize("NFKC").replace(/[−–]/g, "-");
  const bracketed = /^(\p{Sc}?)\s*\((.+)\)$/u.exec(plain);
  const [, before, after, digits = "", behind] = DRESSED.exec(bracketed?.[2] ?? plain) ?? [];
  const [, whole = "", fraction = "", exponent = ""] = FIGURES[decimal].exec(digits) ?? [];
  const signs = `${bracketed ? "-" : ""}${before}${after}${behind}`;
  if (whole + fraction === "" || signs.length > 1) return undefined;
  const value = Number(`${signs}${whole.replace(/\D/g, "")}.${fraction}0${exponent}`);
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** Digits that a number would not keep: a leading zero, a phone's plus, more than fit, or a code such as 12e45. */
export const isCodeOfDigits = (text: string) => /^0\d|^\+[\d\s]{7}|^-?\d{16}|^\d+[eE]\d+$/.test(text);

/** The unit that stands with a number, if any. */
export const unitOf = (text: string) => /[\p{Sc}%]|[A-Z]{3}/u.exec(text)?.[0];
