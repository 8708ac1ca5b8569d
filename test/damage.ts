import fc from "fast-check";

// Nearly valid input reaches further into a parser than noise does, so these damage valid JSON in a few places.

// biome-ignore-start lint/suspicious/noTemplateCurlyInString: Portrait's own placeholder
export const ODD_TEXTS = [
  ...["", " ", "\0", "\ud800", "😀", "İ", "%", "%00", "\\", "'", '"', "a\r\nb", "x".repeat(300), "é".repeat(3000)],
  ...["__proto__", "constructor", "toString", "properties", "properties.", "a[", "a[99999999999]", "a(b", "../a"],
  ...[
    "-1",
    "1e999",
    "NaN",
    "0000-00-00",
    "+275760-09-13",
    "now-",
    "now+99999999999y",
    "2024-02-30||/d",
    "(a*)*",
    "[z-a]",
  ],
  ...["script::1+", "script::profile", "parameter::x", "${profileProperty::}", "'; --", "$1", "<b>"],
];
// biome-ignore-end lint/suspicious/noTemplateCurlyInString: as above
const ODD_VALUES = [null, true, 0, -1, 0.5, 2 ** 31, 2 ** 53, 1e308, -1e308, [], [null], [[]], [{}], {}, { "": {} }];

export const oddValue = fc.oneof(fc.constantFrom(...ODD_TEXTS), fc.constantFrom(...ODD_VALUES));

const isContainer = (value) => typeof value === "object" && value !== null;
const placesIn = (holder) =>
  Object.keys(holder).flatMap((key) => [[holder, key], ...(isContainer(holder[key]) ? placesIn(holder[key]) : [])]);

const blow = fc.record({
  place: fc.nat(9999),
  how: fc.constantFrom("replace", "replace", "replace", "remove", "rename", "wrap"),
  value: oddValue,
});

/** A value of `valid`, with up to three parts replaced, removed, renamed or put in a list. */
export const damaged = (valid) =>
  fc.tuple(valid, fc.array(blow, { minLength: 1, maxLength: 3 })).map(([original, blows]) => {
    const copy = JSON.parse(JSON.stringify(original));
    for (const { place, how, value } of blows) {
      const places = placesIn(copy);
      if (places.length === 0) break;
      const [holder, key] = places[place % places.length];
      const was = holder[key];
      if (how === "replace") holder[key] = structuredClone(value);
      else if (how === "wrap") holder[key] = [was];
      else delete holder[key];
      if (how === "rename" && typeof value === "string")
        Object.defineProperty(holder, value, { value: was, enumerable: true, writable: true, configurable: true });
    }
    return copy;
  });
