import { Store } from "lucide-react";
import { IconTile } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { plural } from "@/components/ui/format";
import { SampleProgress } from "./sample-card";
import { useRemoveSample, useSample } from "./use-sample";

/** Says that the figures beside it are partly invented. */
export function SampleNotice() {
  const sample = useSample().data;
  const remove = useRemoveSample();
  if (!sample || sample.status === "absent") return null;
  return (
    <div className="flex min-h-11.5 flex-wrap items-center gap-x-2.5 rounded-xl border bg-accent-soft px-3.5 py-2">
      <IconTile icon={Store} tone="accent" />
      {sample.status === "ready" ? (
        <>
          <p className="grow basis-48">
            These figures include the sample shop’s {plural(sample.customers, "invented customer")}.
          </p>
          <ButtonLink size="sm" variant="link" needs="profiles:write" href="/welcome/shop">
            Visit the shop
          </ButtonLink>
          <Button
            size="sm"
            variant="ghost"
            needs="definitions:write"
            busy={remove.isPending}
            onClick={() => remove.mutate()}
          >
            Remove the sample
          </Button>
        </>
      ) : (
        <SampleProgress sample={sample} />
      )}
    </div>
  );
}
