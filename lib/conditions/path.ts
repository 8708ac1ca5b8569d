import { InputError } from "@/lib/model/errors";
import { isForbiddenKey, listOf, own } from "@/lib/model/json";

/** Keys and array indexes, from the root of an item. */
export type Path = readonly (string | number)[];

const MAX_PATH_STEPS = 20;
const MAX_PATH_LENGTH = 1000;

// One step: ["key"], ['key'], (key), [index], or a bare key up to the next dot or such a bracket.
const QUOTED = String.raw`\["((?:[^"\\]|\\.)*)"\]|\['([^']*)'\]`;
const STEP = new RegExp(String.raw`${QUOTED}|\(([^()]+)\)(?=$|[.[(])|\[(\d{1,6})\]`, "ys");

function bracketedStep(text: string, at: number): { step: string | number; end: number } | undefined {
  // "Total (EUR)" is an ordinary key; "properties(email)" is two.
  if (text[at] !== "[" && (text[at] !== "(" || text[at - 1] === " ")) return undefined;
  STEP.lastIndex = at;
  const match = STEP.exec(text);
  if (!match) return undefined;
  const [, doubleQuoted, singleQuoted, parenthesised, index] = match;
  const step = doubleQuoted?.replace(/\\(.)/gs, "$1") ?? singleQuoted ?? parenthesised ?? Number(index);
  return { step, end: STEP.lastIndex };
}

/** Reads `a.b`, `a(b.c)`, `a["b.c"]` and `a[0]`, in any mixture. */
export function parsePath(text: string): Path {
  const refuse = (reason: string) => InputError.at([], `"${text.slice(0, 100)}" is not a property path: ${reason}`);
  if (text.length > MAX_PATH_LENGTH) throw refuse(`it is longer than ${MAX_PATH_LENGTH} characters`);
  const path: (string | number)[] = [];
  let at = 0;
  do {
    const bracketed = bracketedStep(text, at);
    if (bracketed) {
      path.push(bracketed.step);
      at = bracketed.end;
      continue;
    }
    if (at > 0 && text[at++] !== ".") throw refuse("a dot must follow a bracket");
    const start = at;
    while (at < text.length && text[at] !== "." && !bracketedStep(text, at)) at++;
    if (at === start) throw refuse("a name is missing");
    path.push(text.slice(start, at));
  } while (at < text.length);

  if (typeof path[0] === "number") throw refuse("it starts with an index");
  if (path.length > MAX_PATH_STEPS) throw refuse(`it has more than ${MAX_PATH_STEPS} steps`);
  const forbidden = path.find((step) => typeof step === "string" && isForbiddenKey(step));
  if (forbidden) throw refuse(`"${forbidden}" is reserved`);
  return path;
}

/** The text that `parsePath` reads back as this path. Use it to splice in an id, which may hold dots. */
export function formatPath(path: Path): string {
  const formatStep = (step: string | number, position: number) => {
    if (typeof step === "number") return `[${step}]`;
    if (step === "" || /[.[(]/.test(step)) return `["${step.replace(/["\\]/g, "\\$&")}"]`;
    return position === 0 ? step : `.${step}`;
  };
  return path.map(formatStep).join("");
}

export const startsWithPath = (path: Path, prefix: Path) => prefix.every((step, index) => path[index] === step);

/** Whether writing one of the paths can change what the other reads. An index is passed over, as any element may move. */
export function pathsOverlap(a: Path, b: Path): boolean {
  const [keysOfA, keysOfB] = [
    a.filter((step) => typeof step === "string"),
    b.filter((step) => typeof step === "string"),
  ];
  return startsWithPath(keysOfA, keysOfB) || startsWithPath(keysOfB, keysOfA);
}

const stepInto = (value: unknown, step: string | number) =>
  typeof step === "number" ? listOf(value)[step] : own(value, step);

/** The one value at a path, as actions read it. */
export const valueAt = (root: unknown, path: Path): unknown => path.reduce(stepInto, root);

/** Whatever a path ends at. A key is looked up in every element of an array on the way. */
export function endsAt(root: unknown, path: Path, from = 0): unknown[] {
  let value = root;
  for (let index = from; index < path.length && value != null; index++) {
    const step = path[index] ?? "";
    if (Array.isArray(value) && typeof step === "string") {
      return value.flatMap((element) => endsAt(own(element, step), path, index + 1));
    }
    value = stepInto(value, step);
  }
  return value == null ? [] : [value];
}

/** The values that conditions test: none for absent, null or [], the elements of an array, or the value alone. */
export function valuesAt(root: unknown, path: Path): unknown[] {
  const ends = endsAt(root, path);
  const [only] = ends;
  // The two common cases, without the cost of `flat`.
  if (ends.length <= 1) return Array.isArray(only) ? only.filter((value) => value != null) : ends;
  return ends.flat().filter((value) => value != null);
}
