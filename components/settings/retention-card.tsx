import { useMutation, useQuery } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import { useState } from "react";
import { api, problemAt, unwrap } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { plural } from "@/components/ui/format";
import { Input } from "@/components/ui/input";
import { Loaded, Notice } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";

const retentionApi = api.privacy.retention;
type Retention = InferResponseType<typeof retentionApi.$get>;

const LIMITS = [
  { name: "eventDays", label: "Days to keep events" },
  { name: "sessionDays", label: "Days to keep sessions" },
  { name: "anonymousProfileDays", label: "Days to keep anonymous profiles" },
] as const;

function RetentionForm({ saved }: { saved: Retention }) {
  const [json, setJson] = useState(saved);

  async function save() {
    await unwrap(retentionApi.$put({ json }));
    toast.success("Saved the retention settings");
  }

  /** Saves at once when nothing would be deleted; otherwise gives what would be, to be confirmed. */
  const review = useMutation({
    async mutationFn() {
      const { events, sessions, profiles } = await unwrap(retentionApi.preview.$post({ json }));
      if (events + sessions + profiles === 0) return save();
      return `${plural(events, "event")}, ${plural(sessions, "session")} and ${plural(profiles, "anonymous profile")}`;
    },
    meta: { showsError: true },
  });
  const problems = LIMITS.map(({ name }) => problemAt(review.error, name));

  return (
    <>
      <form
        className="flex flex-col gap-3.5"
        onSubmit={(event) => {
          event.preventDefault();
          review.mutate();
        }}
      >
        <div className="grid gap-3.5 sm:grid-cols-3">
          {LIMITS.map(({ name, label }, index) => (
            <Field key={name} label={label} error={problems[index]}>
              <Input
                type="number"
                min={1}
                placeholder="For ever"
                value={json[name] ?? ""}
                onChange={({ target }) => setJson({ ...json, [name]: target.value ? target.valueAsNumber : null })}
              />
            </Field>
          ))}
        </div>
        {review.error && !problems.some(Boolean) && <Notice tone="danger">{review.error.message}</Notice>}
        <Button
          type="submit"
          variant="primary"
          className="self-start"
          disabled={LIMITS.every(({ name }) => json[name] === saved[name])}
          busy={review.isPending}
        >
          Save retention
        </Button>
      </form>
      {review.data && (
        <ConfirmDialog
          danger
          title="Delete older data?"
          description={`These limits delete ${review.data} now, and more as they age. This cannot be undone.`}
          confirmLabel="Save and delete"
          onConfirm={save}
          onClose={review.reset}
        />
      )}
    </>
  );
}

export function RetentionCard() {
  const query = useQuery({ queryKey: ["retention"], queryFn: () => unwrap(retentionApi.$get()) });
  return (
    <Card title="Retention">
      <p className="mb-3.5 text-muted">
        Older data is deleted in the background, and segments stop counting it. You see how much would go before
        anything does.
      </p>
      <Loaded query={query}>{(saved) => <RetentionForm saved={saved} />}</Loaded>
    </Card>
  );
}
