"use client";

import { useQuery } from "@tanstack/react-query";
import { Plus, Zap } from "lucide-react";
import { useRouter } from "next/navigation";
import { api, unwrap } from "@/components/api/client";
import { LIVE_INTERVAL_MS } from "@/components/api/live";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { DefinitionList, useListing } from "@/components/definitions/list";
import { useCan } from "@/components/ui/access";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { EmptyState, Skeleton } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { describe } from "@/lib/conditions/describe";
import { describeAction } from "@/lib/conditions/describe/action";
import type { Vocabulary } from "@/lib/conditions/vocabulary";
import type { Rule } from "@/lib/model/definitions";
import type { Entry } from "@/lib/services/library/read";
import { canSwitch, isBuiltIn } from "./owner";
import { RuleTemplates } from "./templates";

const NEW_RULE = (
  <ButtonLink needs="definitions:write" href="/rules/new" variant="primary" icon={Plus}>
    New rule
  </ButtonLink>
);

function summaryOf({ condition, actions }: Rule, vocabulary: Vocabulary): string {
  const deeds = actions.map((action) => describeAction(action, vocabulary)).join("; ");
  return `${describe(condition, vocabulary, "rule")} → ${deeds || "No action"}`;
}

function NoRules() {
  const router = useRouter();
  return (
    <>
      <Card>
        <EmptyState icon={Zap} title="No rules of your own yet" action={NEW_RULE}>
          A rule acts the moment something happens: it sets a property, adds to a list, sends a mail or calls another
          system.
        </EmptyState>
      </Card>
      {useCan("definitions:write") && <RuleTemplates onPick={({ id }) => router.push(`/rules/new?template=${id}`)} />}
    </>
  );
}

function useRunsColumn(): Column<Entry<"rule">> {
  const { data, error } = useQuery({
    queryKey: ["rules", "figures"],
    queryFn: () => unwrap(api.rules.figures.$get()),
    refetchInterval: LIVE_INTERVAL_MS,
  });
  function cell({ definition }: Entry<"rule">) {
    if (!data) return error ? <span className="text-muted">Unknown</span> : <Skeleton className="ml-auto h-4 w-12" />;
    const { runs = 0, failures = 0 } = data.rules.find(({ ruleId }) => ruleId === definition.itemId) ?? {};
    return (
      <span className="flex items-center justify-end gap-2 font-medium">
        {failures > 0 && <Badge tone="danger">{formatNumber(failures)} failed</Badge>}
        {formatNumber(runs)}
      </span>
    );
  }
  return { id: "runs", header: "Runs in 30 days", align: "right", cell };
}

export function RulesPage() {
  const listing = useListing("rule");
  const vocabulary = useVocabulary();
  const runs = useRunsColumn();
  const { request, query } = listing;
  const isFiltered = request.search !== "" || request.hidden || request.offset > 0 || query.isPlaceholderData;
  const hasNone = !isFiltered && query.data?.items.every(({ definition }) => isBuiltIn(definition));
  return (
    <Page title="Rules" actions={!hasNone && NEW_RULE}>
      {hasNone && <NoRules />}
      <DefinitionList
        listing={listing}
        summary={(rule) => summaryOf(rule, vocabulary)}
        columns={[runs]}
        canSwitch={canSwitch}
        empty={null}
      />
    </Page>
  );
}
