import clsx from "clsx";
import { Filter, type LucideIcon, Zap } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { Sentence } from "@/components/conditions/sentence";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { Badge, type Tone } from "@/components/ui/badge";
import { Flow, FlowCard, type FlowNode } from "@/components/ui/flow";
import { formatNumber } from "@/components/ui/format";
import { describeAction } from "@/lib/conditions/describe/action";
import { findActionType, humanize, type Vocabulary } from "@/lib/conditions/vocabulary";
import type { Action } from "@/lib/model/condition";
import { AddAction } from "./actions/add-action";
import { lookOf } from "./actions/looks";
import { FlawNote } from "./flaw-note";
import type { LiveRehearsal } from "./queries";
import { MAX_ACTIONS, PLACES, type Step, type Steps } from "./steps";

export interface Heading {
  icon: LucideIcon;
  tone: Tone;
  title: string;
}

export const HEADINGS = {
  when: { icon: Zap, tone: "violet", title: "When" },
  onlyIf: { icon: Filter, tone: "blue", title: "Only if" },
} satisfies Record<string, Heading>;

export const headingOf = ({ type }: Action, vocabulary: Vocabulary): Heading => ({
  icon: lookOf(type).icon,
  tone: "orange",
  title: findActionType(vocabulary, type)?.name ?? humanize(type.replace(/Action$/, "")),
});

function Count({ step, rehearsal: { data, isStale } }: { step: Step; rehearsal: LiveRehearsal }) {
  if (!data) return null;
  const figures =
    typeof step === "number" ? data.actions[step] : { acted: step === "when" ? data.tried : data.matched, failed: 0 };
  if (!figures) return null;
  return (
    <span className={clsx("flex gap-1", isStale && "opacity-40")}>
      {figures.failed > 0 && <Badge tone="danger">{formatNumber(figures.failed)} failed</Badge>}
      <Badge data-count>{formatNumber(figures.acted)}</Badge>
    </span>
  );
}

interface StepCardProps extends Heading {
  step: Step;
  steps: Steps;
  rehearsal: LiveRehearsal;
  children: ReactNode;
}

function StepCard({ step, steps, rehearsal, children, ...heading }: StepCardProps) {
  const [flaw] = steps.flawsOf(step);
  const isSelected = steps.selected === step;
  const isMovable = typeof step === "number" && !steps.readOnly;

  function onKeyDown(event: KeyboardEvent) {
    if (!isMovable) return;
    if (event.key === "Delete" || event.key === "Backspace") steps.remove(step);
    else if (event.altKey && event.key === "ArrowUp") steps.move(step, step - 1);
    else if (event.altKey && event.key === "ArrowDown") steps.move(step, step + 1);
    else return;
    event.preventDefault();
  }

  return (
    <button
      type="button"
      data-step={step}
      aria-pressed={isSelected}
      aria-keyshortcuts={isMovable ? "Alt+ArrowUp Alt+ArrowDown Delete" : undefined}
      className="nopan block w-full rounded-xl"
      onClick={() => steps.select(step)}
      onKeyDown={onKeyDown}
    >
      <FlowCard {...heading} selected={isSelected} count={<Count step={step} rehearsal={rehearsal} />}>
        <span className="line-clamp-4">{children}</span>
        {flaw && (
          <span className="mt-1.5 block">
            <FlawNote quiet flaw={flaw} />
          </span>
        )}
      </FlowCard>
    </button>
  );
}

const UNSET = { when: "Choose what sets it off", onlyIf: "Always, for everyone" };

export function RuleFlow({ steps, rehearsal }: { steps: Steps; rehearsal: LiveRehearsal }) {
  const vocabulary = useVocabulary();
  const { parts, actions, readOnly } = steps;
  const shared = { steps, rehearsal };
  const nodes: FlowNode[] = [
    ...(["when", "onlyIf"] as const).map((part) => ({
      id: part,
      content: (
        <StepCard step={part} {...HEADINGS[part]} {...shared}>
          {parts[part] ? <Sentence condition={parts[part]} place={PLACES[part]} /> : UNSET[part]}
        </StepCard>
      ),
    })),
    ...actions.map((action, index) => ({
      id: String(index),
      draggable: !readOnly,
      content: (
        <StepCard step={index} {...headingOf(action, vocabulary)} {...shared}>
          {describeAction(action, vocabulary)}
        </StepCard>
      ),
    })),
  ];
  if (!readOnly && actions.length < MAX_ACTIONS) {
    nodes.push({
      id: "add",
      width: 124,
      content: <AddAction onAdd={(action) => steps.insert(actions.length, action)} />,
    });
  }
  const edges = nodes
    .slice(1)
    .map(({ id }, index) => ({ source: nodes[index]?.id ?? "", target: id, dashed: id === "add" }));
  const isLast = steps.selected === actions.length - 1;

  return (
    <Flow
      label="Steps of the rule"
      className="min-h-96 grow lg:min-h-64"
      nodes={nodes}
      edges={edges}
      shown={isLast && !readOnly ? "add" : String(steps.selected)}
      onDrop={(id, above) => steps.move(Number(id), above.filter((other) => /^\d/.test(other)).length)}
    />
  );
}
