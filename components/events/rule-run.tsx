import clsx from "clsx";
import { CornerDownRight } from "lucide-react";
import type { ReactNode } from "react";
import { valueText } from "@/components/properties/property-value";
import { type Names, useNames } from "@/components/properties/use-names";
import { type Dates, useDates } from "@/components/ui/dates";
import { stepsOf } from "@/lib/conditions/vocabulary";
import { listOf } from "@/lib/model/json";
import type { Change } from "@/lib/model/records";
import type { RuleRunSummary } from "@/lib/services/browse/records";

export function Consequence({ failed, children }: { failed?: boolean; children: ReactNode }) {
  return (
    <p className={clsx("wrap-anywhere flex gap-1.5 text-xs", failed ? "text-danger" : "text-muted")}>
      <CornerDownRight className="size-3.5" />
      <span>{children}</span>
    </p>
  );
}

function describeLists({ from, to }: Change, names: Names): string[] {
  const only = (here: unknown, there: unknown) =>
    listOf(here)
      .filter((id) => !listOf(there).includes(id))
      .map((id) => `“${names.definition("userList", String(id))}”`);
  return [
    ...only(to, from).map((list) => `added them to ${list}`),
    ...only(from, to).map((list) => `removed them from ${list}`),
  ];
}

/** "changed City from Paris to Lyon" */
export function describeChange(change: Change, names: Names, dates: Dates): string[] {
  const { on, path, from, to } = change;
  const [root, key, entry] = stepsOf(path);
  if (root === "systemProperties" && key === "lists") return describeLists(change, names);
  if (root === "systemProperties" && key === "goals") {
    const [, id = "", step] = /^(.*)(Start|Target)Reached$/s.exec(String(entry)) ?? [];
    if (step) return [`marked “${names.definition("goal", id)}” as ${step === "Start" ? "started" : "reached"}`];
  }
  if (root === "systemProperties" && key === "campaigns") {
    return [`entered them in “${names.definition("campaign", String(entry).replace(/Engaged$/, ""))}”`];
  }
  const name = `${on === "session" ? "the session’s " : ""}${names.property(path, on)}`;
  if (to == null) return [`removed ${name}`];
  if (from == null) return [`set ${name} to ${valueText(to, dates)}`];
  return [`changed ${name} from ${valueText(from, dates)} to ${valueText(to, dates)}`];
}

const SENTENCE = new Intl.ListFormat("en-GB");

/** What one rule did, and where it failed. */
export function RuleRunLines({ run: { ruleId, changes, failures } }: { run: RuleRunSummary }) {
  const names = useNames();
  const dates = useDates();
  const rule = `Rule “${names.definition("rule", ruleId)}”`;
  const deeds = new Set(changes.flatMap((change) => describeChange(change, names, dates)));
  return (
    <>
      {(deeds.size > 0 || failures.length === 0) && (
        <Consequence>
          {rule} {deeds.size > 0 ? SENTENCE.format(deeds) : "ran, and changed no property"}
        </Consequence>
      )}
      {failures.map(({ index, message }) => (
        <Consequence key={`${index} ${message}`} failed>
          {rule} failed at action {index + 1}: {message}
        </Consequence>
      ))}
    </>
  );
}
