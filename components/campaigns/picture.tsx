import { LogIn, Target } from "lucide-react";
import Link from "next/link";
import { Sentence } from "@/components/conditions/sentence";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { formatRate } from "@/components/conversions/figures";
import { definitionHref } from "@/components/definitions/kinds";
import { Badge } from "@/components/ui/badge";
import { Flow, FlowCard, type FlowEdge, type FlowNode } from "@/components/ui/flow";
import { plural } from "@/components/ui/format";
import type { Campaign } from "@/lib/model/definitions";
import type { CampaignResults } from "@/lib/services/campaigns/report";
import type { Conversion } from "@/lib/services/goals/conversion";

const HEIGHT = { least: 190, perGoal: 84, around: 60, most: 560 };

type Shown = { id: string; name: string } & Partial<Conversion>;

function GoalNode({ goal: { id, name, conversions, rate }, isPrimary }: { goal: Shown; isPrimary: boolean }) {
  return (
    <Link href={definitionHref({ kind: "goal", id }) ?? ""} prefetch={false} className="block rounded-xl">
      <FlowCard
        icon={Target}
        tone="green"
        title={name}
        selected={isPrimary}
        count={isPrimary && <Badge tone="accent">Primary</Badge>}
        className="hover:border-accent"
      >
        {conversions === undefined ? "Counted once saved" : plural(conversions, "conversion")}
        {rate != null && ` · ${formatRate(rate)}`}
      </FlowCard>
    </Link>
  );
}

/** From the entry to each goal, as the draft has them, with what the saved campaign has counted. */
export function Picture({ campaign, results }: { campaign: Campaign; results?: CampaignResults }) {
  const { entryCondition, primaryGoal } = campaign;
  const counted = results?.goals.filter(({ id, belongs }) => belongs || id === primaryGoal) ?? [];
  const chosen = useVocabulary().definitions.goal?.find(({ id }) => id === primaryGoal);
  const goals: Shown[] = chosen && !counted.some(({ id }) => id === chosen.id) ? [chosen, ...counted] : counted;

  const entry = (
    <FlowCard
      icon={LogIn}
      tone="violet"
      title="Entry"
      count={results && <Badge>{plural(results.sessions, "session")}</Badge>}
    >
      <span className="line-clamp-3">
        <Sentence condition={entryCondition} place="rule" />
      </span>
    </FlowCard>
  );
  const noGoal = (
    <FlowCard icon={Target} tone="neutral" title="No goals yet" className="border-dashed">
      A goal says what counts as success.
    </FlowCard>
  );
  const ends: FlowNode[] = goals.map((goal) => ({
    id: `goal:${goal.id}`,
    content: <GoalNode goal={goal} isPrimary={goal.id === primaryGoal} />,
  }));
  if (ends.length === 0) ends.push({ id: "none", content: noGoal });
  const edges = ends.map(
    ({ id }): FlowEdge => ({
      source: "entry",
      target: id,
      tone: id === `goal:${primaryGoal}` ? "accent" : undefined,
      dashed: id === "none",
    }),
  );
  const height = Math.min(Math.max(HEIGHT.around + HEIGHT.perGoal * ends.length, HEIGHT.least), HEIGHT.most);
  return (
    <div style={{ height }}>
      <Flow
        label="From entry to goals"
        direction="right"
        className="h-full"
        nodes={[{ id: "entry", content: entry }, ...ends]}
        edges={edges}
      />
    </div>
  );
}
