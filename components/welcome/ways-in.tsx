import { Code, FileSpreadsheet } from "lucide-react";
import { ButtonLink } from "@/components/ui/button";
import { SampleCard } from "./sample-card";
import { SampleTour } from "./sample-tour";
import { useSample } from "./use-sample";
import { WayIn } from "./way-in";

export function WaysIn() {
  const hasSample = useSample().data?.status === "ready";
  return (
    <div className="mx-auto flex w-full max-w-5xl flex-col gap-3.5 pb-8">
      <div className="py-5 md:pt-12">
        <h2 className="font-semibold text-2xl tracking-tight">Welcome to Portrait</h2>
        <p className="mt-2 max-w-xl text-ink-soft">
          Portrait builds a profile of each person from what you know and what they do. Start wherever you like; you can
          do all three.
        </p>
      </div>
      <div className="grid gap-3.5 lg:grid-cols-3">
        <SampleCard />
        <WayIn
          icon={FileSpreadsheet}
          tone="blue"
          title="Bring your customers"
          text="People or past orders, from Excel, CSV or another tool’s export. You see what will be created and changed before anything is saved."
        >
          <ButtonLink needs="profiles:write" href="/imports/new">
            Import a file
          </ButtonLink>
        </WayIn>
        <WayIn
          icon={Code}
          tone="violet"
          title="Follow your visitors"
          text="One line in your site’s pages records views, forms and downloads as they happen. It can wait until a visitor agrees."
        >
          <ButtonLink href="/welcome/track">Track your site</ButtonLink>
        </WayIn>
      </div>
      {hasSample && <SampleTour />}
    </div>
  );
}
