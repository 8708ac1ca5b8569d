import { formatPath, type Path } from "@/lib/conditions/path";
import { asPoint } from "@/lib/conditions/values";
import { nameOfPath, type PropertyInfo, type ValueKind } from "@/lib/conditions/vocabulary";
import { isIsoDate } from "@/lib/model/instant";
import { isForbiddenKey, isObject, type Properties } from "@/lib/model/json";

const MAX_DEPTH = 5;
/** Visitors choose the keys, so there may be no end to them. */
const MAX_PATHS_TRACKED = 5000;
const MAX_PROPERTIES = 500;

interface Findings {
  kinds: Map<ValueKind, number>;
  multivalued: boolean;
  filled: number;
  /** The last item that had it, so that a list counts once. */
  lastSeenIn: number;
}

function kindOf(value: unknown): ValueKind | undefined {
  if (typeof value === "string") return isIsoDate(value) ? "date" : "text";
  if (typeof value === "number") return "number";
  if (typeof value === "boolean") return "boolean";
  return isObject(value) && asPoint(value) ? "place" : undefined;
}

/** Finds the properties that items have, declared or not, with the type that most of their values have. */
export class Survey {
  private readonly findings = new Map<string, Findings>();
  private seen = 0;
  private counted = 0;

  /** An item that does not count shows that its properties exist, and leaves their fill rates alone. */
  add(item: Properties, counts = true): void {
    this.seen++;
    if (counts) this.counted++;
    this.visit(item, [], false, counts);
  }

  private visit(value: unknown, path: Path, isInList: boolean, counts: boolean): void {
    const kind = kindOf(value);
    if (kind) this.record(path, kind, isInList, counts);
    else if (Array.isArray(value)) {
      if (value.some((element) => isObject(element) && !kindOf(element))) this.record(path, "entries", true, counts);
      for (const element of value) this.visit(element, path, true, counts);
    } else if (isObject(value) && path.length < MAX_DEPTH) {
      for (const [key, inner] of Object.entries(value)) {
        if (!isForbiddenKey(key)) this.visit(inner, [...path, key], isInList, counts);
      }
    }
  }

  private record(path: Path, kind: ValueKind, isInList: boolean, counts: boolean): void {
    const key = formatPath(path);
    if (!this.findings.has(key) && this.findings.size >= MAX_PATHS_TRACKED) return;
    const found = this.findings.get(key) ?? { kinds: new Map(), multivalued: false, filled: 0, lastSeenIn: 0 };
    this.findings.set(key, found);
    found.kinds.set(kind, (found.kinds.get(kind) ?? 0) + 1);
    found.multivalued ||= isInList;
    if (counts && found.lastSeenIn !== this.seen) found.filled++;
    found.lastSeenIn = this.seen;
  }

  /** The most widely filled ones. */
  get properties(): PropertyInfo[] {
    return [...this.findings]
      .sort(([, a], [, b]) => b.filled - a.filled)
      .slice(0, MAX_PROPERTIES)
      .map(([path, { kinds, multivalued, filled }]) => ({
        path,
        name: nameOfPath(path),
        type: [...kinds].reduce((most, next) => (next[1] > most[1] ? next : most))[0],
        multivalued,
        // One that was seen only outside the sample is rare, not absent.
        fill: Math.max(filled, 0.5) / Math.max(this.counted, 1),
      }));
  }
}
