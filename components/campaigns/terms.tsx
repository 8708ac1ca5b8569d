import type { Editor } from "@/components/definitions/use-editor";
import { Card } from "@/components/ui/card";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { TimeZonePicker } from "@/components/ui/time-zone-picker";
import { type Campaign, currencyName, ENDS_TOO_EARLY } from "@/lib/model/definitions";
import { formatInstant, fromWallTime, toWallTime } from "@/lib/model/instant";
import { MomentField } from "./moment-field";
import { type Schedule, StatusBadge } from "./schedule";

/** What keeps the dates or the cost from being saved. */
export const faultsIn = ({ cost }: Campaign, { start = -Infinity, end = Infinity }: Schedule) => ({
  endDate: end < start ? `${ENDS_TOO_EARLY}. Choose a later end or an earlier start.` : undefined,
  cost: cost != null && cost < 0 ? "A cost cannot be negative." : undefined,
});

function currencyOptions(current: string) {
  const codes = new Set([current, "EUR", "USD", "GBP", "CHF", ...Intl.supportedValuesOf("currency"), ""]);
  return [...codes].map((code) => ({ value: code, label: code ? `${code} · ${currencyName(code)}` : "No currency" }));
}

/** When a campaign runs and what it costs. */
export function Terms({ editor, schedule }: { editor: Editor<"campaign">; schedule: Schedule }) {
  const { draft, change } = editor;
  const { start, end, timeZone, status } = schedule;
  const faults = faultsIn(draft, schedule);
  const refused = (field: string) => editor.problemsAt(field)[0]?.message;
  const currency = draft.currency?.toUpperCase() ?? "";

  // The times on screen stay, as whoever typed 09:00 and then picks Zurich means 09:00 there.
  function moveTo(timezone: string) {
    const moved = (instant?: number) =>
      instant === undefined ? undefined : formatInstant(fromWallTime(toWallTime(instant, timeZone), timezone));
    change({ timezone, startDate: moved(start), endDate: moved(end) });
  }

  return (
    <Card title="Dates and cost" note={editor.detail && !faults.endDate && <StatusBadge status={status} />}>
      <fieldset disabled={editor.readOnly} className="grid min-w-0 gap-3.5 sm:grid-cols-2">
        <MomentField
          label="Starts"
          hint="Without a start, it runs once it is saved."
          error={refused("startDate")}
          instant={start}
          timeZone={timeZone}
          usualTime="00:00"
          onChange={(startDate) => change({ startDate })}
        />
        <MomentField
          label="Ends"
          hint="Without an end, it runs until it is switched off."
          error={faults.endDate ?? refused("endDate")}
          instant={end}
          timeZone={timeZone}
          usualTime="23:59"
          onChange={(endDate) => change({ endDate })}
        />
        <Field label="Time zone" error={refused("timezone")}>
          <TimeZonePicker value={timeZone} onSelect={moveTo} />
        </Field>
        <div className="grid grid-cols-[2fr_3fr] gap-1.5">
          <Field label="Cost" error={faults.cost ?? refused("cost")}>
            <Input
              type="number"
              min={0}
              step="any"
              value={draft.cost ?? ""}
              onChange={({ target }) => change({ cost: target.value === "" ? undefined : target.valueAsNumber })}
            />
          </Field>
          <Field label="Currency" error={refused("currency")}>
            <Combobox
              label="Find a currency"
              options={currencyOptions(currency)}
              value={currency}
              onSelect={(code) => change({ currency: code || undefined })}
              nothingFound={(search) => `No currency is called “${search}”. Try its name or its code, as EUR.`}
            />
          </Field>
        </div>
      </fieldset>
    </Card>
  );
}
