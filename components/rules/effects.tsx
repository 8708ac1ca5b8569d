import { describeChange } from "@/components/events/rule-run";
import { valueText } from "@/components/properties/property-value";
import { type Names, useNames } from "@/components/properties/use-names";
import { type Dates, useDates } from "@/components/ui/dates";
import { formatNumber } from "@/components/ui/format";
import type { Effect } from "@/lib/services/rules/effects";

type Shown = Effect & { times?: number };

function wordsFor(effect: Effect, names: Names, dates: Dates): string {
  const nameOf = ({ on, path }: Extract<Effect, { path: string }>) =>
    names.property(path, on) + (on === "session" ? " of the session" : "");
  const said = (value: unknown) => valueText(value, dates) || "no value";
  const isNote = "path" in effect && /^systemProperties\.(lists|goals|campaigns)\b/.test(effect.path);
  switch (effect.kind) {
    case "change":
      return isNote
        ? describeChange(effect, names, dates).join(", ")
        : `${nameOf(effect)}: ${said(effect.from)} → ${said(effect.to)}`;
    case "kept":
      return effect.path === "systemProperties.lists"
        ? "already on the list"
        : `${nameOf(effect)}: kept “${said(effect.value)}”`;
    case "message":
      return `${effect.channel === "mail" ? "a mail" : "a call"} to ${effect.to}`;
    case "event":
      return `the event “${names.eventType(effect.eventType)}”`;
    case "merge":
      return "merged with another profile";
    case "membership":
      return `${effect.joined ? "joined" : "left"} “${names.definition("segment", effect.segmentId)}”`;
    case "failure":
      return `action ${effect.index + 1} failed: ${effect.message}`;
  }
}

/** What a rule did or would do, in one line: "City: Paris → Lyon · a mail to ada@example.com". */
export function Effects({ effects }: { effects: Shown[] }) {
  const names = useNames();
  const dates = useDates();
  const lines = new Map(
    effects.map(({ times = 1, ...effect }) => {
      const repeats = times > 1 && !("path" in effect) ? ` (${formatNumber(times)} times)` : "";
      return [wordsFor(effect, names, dates) + repeats, effect.kind];
    }),
  );
  return (
    <span className="wrap-anywhere block text-muted first-letter:uppercase">
      {lines.size === 0 && "Nothing changed"}
      {[...lines].map(([text, kind], index) => (
        <span key={text} className={kind === "failure" ? "text-danger" : undefined}>
          {index > 0 && " · "}
          {text}
        </span>
      ))}
    </span>
  );
}
