import { InputError } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";
import type { Test } from "./tree";
import { asNumber, asPoint, plainText } from "./values";

export const DISTANCE_UNITS = [
  { symbol: "m", name: "meters", metres: 1 },
  { symbol: "km", name: "kilometers", metres: 1000 },
  { symbol: "mi", name: "miles", metres: 1609.344 },
  { symbol: "yd", name: "yards", metres: 0.9144 },
  { symbol: "ft", name: "feet", metres: 0.3048 },
  { symbol: "in", name: "inches", metres: 0.0254 },
  { symbol: "NM", name: "nauticalmiles", metres: 1852 },
];

/** Reads `distance`, which may carry its unit ("10km"), and `unit`. A bare number is metres. */
export function readMetres({ distance, unit }: Properties): number {
  const text = plainText(distance)?.trim() ?? "";
  const suffix = /[a-z]{1,20}$/i.exec(text)?.[0] ?? "";
  const amount = asNumber(text.slice(0, text.length - suffix.length).trim());
  if (amount === undefined || amount < 0) throw InputError.at(["distance"], "Enter a distance such as 500 or 10km");

  const wanted = (suffix || plainText(unit) || "m").toLowerCase();
  const known = DISTANCE_UNITS.find(({ symbol, name }) => wanted === symbol.toLowerCase() || wanted === name);
  if (known) return amount * known.metres;
  const symbols = DISTANCE_UNITS.map(({ symbol }) => symbol).join(", ");
  throw InputError.at([suffix ? "distance" : "unit"], `"${wanted}" is not a unit; use one of ${symbols}`);
}

export function readNearTest(values: Properties): Test {
  const center = asPoint(values.center);
  if (!center) throw InputError.at(["center"], "Enter a latitude and a longitude such as 46.2,6.15");
  return { kind: "near", center, metres: readMetres(values) };
}
