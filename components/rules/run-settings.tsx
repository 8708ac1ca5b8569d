import type { ComponentProps } from "react";
import type { Editor } from "@/components/definitions/use-editor";
import { useNames } from "@/components/properties/use-names";
import { Field } from "@/components/ui/field";
import { plural } from "@/components/ui/format";
import { Input } from "@/components/ui/input";
import { PanelSection } from "@/components/ui/page";
import { Select } from "@/components/ui/select";
import { Switch } from "@/components/ui/toggles";
import { useEntry } from "@/components/ui/use-entry";
import type { Rule } from "@/lib/model/definitions";
import { SYSTEM_SCOPE } from "@/lib/model/item";

const FREQUENCIES = [
  { value: "always", label: "Every time" },
  { value: "once", label: "Only once" },
  { value: "days", label: "At most once in some days" },
] as const;

/** In the order in which the engine reads the flags: only the first that is set counts. */
const REPEATS = [
  {
    value: "raiseEventOnlyOnce",
    label: "Run, unless a server sent the event twice",
    said: "Skips an event that is sent twice.",
  },
  {
    value: "raiseEventOnlyOnceForProfile",
    label: "Run only the first time",
    said: "Once for each page, form or product.",
  },
  {
    value: "raiseEventOnlyOnceForSession",
    label: "Run only the first time in a session",
    said: "Once in a session for each page, form or product.",
  },
] as const;

const MAX_PRIORITY = 2 ** 31 - 1;

function frequencyOf({ oncePerPerson, atMostEveryDays }: Rule) {
  if (oncePerPerson) return { value: "once", said: "Runs once for each person." } as const;
  if (!atMostEveryDays) return { value: "always", said: "Runs every time." } as const;
  return { value: "days", said: `Runs at most once in ${plural(atMostEveryDays, "day")} for each person.` } as const;
}

interface NumberFieldProps extends Pick<ComponentProps<typeof Field>, "label" | "hint"> {
  value: number;
  isValid(value: number): boolean;
  error: string;
  onChange(value: number): void;
}

/** The last valid number stays in force while another text is typed. */
function NumberField({ value, isValid, error, onChange, ...field }: NumberFieldProps) {
  const [typed, enter] = useEntry(value, String, onChange);
  const fits = (text: string) => text.trim() !== "" && isValid(Number(text));
  return (
    <Field {...field} error={fits(typed) ? undefined : `${error}. Until then it stays ${value}.`}>
      <Input
        value={typed}
        onChange={({ target }) => enter(target.value, fits(target.value) ? Number(target.value) : value)}
      />
    </Field>
  );
}

export function RunSettings({ editor }: { editor: Editor<"rule"> }) {
  const { draft, change, readOnly } = editor;
  const { scope, enabled } = draft.metadata;
  const names = useNames();
  const frequency = frequencyOf(draft);
  const repeats = REPEATS.find(({ value }) => draft[value]);
  const site = scope && scope !== SYSTEM_SCOPE && `Hears only “${names.definition("scope", scope)}”.`;
  const summary = [
    frequency.value === "always" && repeats ? "" : frequency.said,
    repeats?.said,
    `Priority ${draft.priority}.`,
    site,
  ];

  return (
    <PanelSection>
      <details>
        <summary className="rounded-sm text-muted text-xs hover:text-ink">{summary.filter(Boolean).join(" ")}</summary>
        <fieldset disabled={readOnly} className="mt-3.5 flex min-w-0 flex-col gap-3.5">
          <Field label="How often it runs for one person">
            <Select
              value={frequency.value}
              options={FREQUENCIES}
              onChange={(chosen) =>
                change({
                  oncePerPerson: chosen === "once" || undefined,
                  atMostEveryDays: chosen === "days" ? 7 : undefined,
                })
              }
            />
          </Field>
          {frequency.value === "days" && (
            <NumberField
              label="Days between two runs"
              value={draft.atMostEveryDays ?? 0}
              isValid={(days) => days > 0 && Number.isFinite(days)}
              error="Enter a number above 0"
              onChange={(atMostEveryDays) => change({ atMostEveryDays })}
            />
          )}
          <Field label="When they do the same again" hint="The same type of event, on the same page, form or product">
            <Select
              value={repeats?.value ?? ""}
              options={[{ value: "", label: "Run again" }, ...REPEATS]}
              onChange={(chosen) => change(Object.fromEntries(REPEATS.map(({ value }) => [value, value === chosen])))}
            />
          </Field>
          <NumberField
            label="Priority"
            hint="When one event sets off several rules, those with a lower number run first."
            value={draft.priority}
            isValid={(priority) => Number.isInteger(priority) && Math.abs(priority) <= MAX_PRIORITY}
            error="Enter a whole number"
            onChange={(priority) => change({ priority })}
          />
        </fieldset>
      </details>
      {!readOnly && (
        <Switch label="Switched on" checked={enabled} onChange={(on) => editor.changeMetadata({ enabled: on })} />
      )}
    </PanelSection>
  );
}
