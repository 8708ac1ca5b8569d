import { type ReactNode, useId } from "react";
import { ConditionBuilder, type ConditionBuilderProps } from "@/components/conditions/builder";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import { missingReferences, whyNeverFires } from "@/lib/conditions/edit/never-fires";

interface TriggerProps extends Pick<ConditionBuilderProps, "value" | "onChange" | "problems" | "readOnly" | "lead"> {
  title: string;
  hint: ReactNode;
  /** How to say that the condition can never hold, as "This goal can never start". */
  verdict: string;
  needsEvent?: boolean;
}

/** A goal's start or target, or a campaign's entry: a condition on an event, its session and its person. */
export function Trigger({ title, hint, verdict, needsEvent, ...builder }: TriggerProps) {
  const id = useId();
  const vocabulary = useVocabulary();
  const condition = builder.value ?? undefined;
  const never = condition && whyNeverFires(condition, vocabulary, { verdict, needsEvent });
  const warnings = { ...missingReferences(condition, vocabulary), ...(never && { "": never }) };
  return (
    <section aria-labelledby={id} className="flex flex-col gap-2 pt-1">
      <div className="flex flex-wrap items-baseline gap-x-2.5">
        <h2 id={id} className="font-semibold text-label">
          {title}
        </h2>
        <p className="text-muted text-xs">{hint}</p>
      </div>
      <ConditionBuilder place="rule" warnings={warnings} {...builder} />
    </section>
  );
}
