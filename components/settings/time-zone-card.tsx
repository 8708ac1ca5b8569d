import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { datesIn, useDates } from "@/components/ui/dates";
import { Field } from "@/components/ui/field";
import { TimeZonePicker } from "@/components/ui/time-zone-picker";
import { toast } from "@/components/ui/toast";

export function TimeZoneCard() {
  const saved = useDates().timeZone;
  const [timeZone, setTimeZone] = useState(saved);
  const save = useMutation({
    mutationFn: () => unwrap(api.workspace.$put({ json: { timeZone } })),
    onSuccess: () => toast.success("Saved the time zone"),
  });
  return (
    <Card title="Time zone" className="flex flex-col">
      <p className="mb-3.5 text-muted">
        It decides when a day begins for segments, birthdays and charts, and how a date without a zone is read. Changing
        it can move people in or out of segments that depend on dates.
      </p>
      <Field
        label="Workspace time zone"
        hint={`It is ${datesIn(timeZone).time(Date.now())} there now.`}
        className="max-w-80"
      >
        <TimeZonePicker value={timeZone} onSelect={setTimeZone} />
      </Field>
      <Button
        variant="primary"
        className="mt-3.5 self-start"
        disabled={timeZone === saved}
        busy={save.isPending}
        onClick={() => save.mutate()}
      >
        Save time zone
      </Button>
    </Card>
  );
}
