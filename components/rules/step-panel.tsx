import { ArrowDown, ArrowUp, Copy, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { ConditionBuilder } from "@/components/conditions/builder";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import type { Editor } from "@/components/definitions/use-editor";
import { IconTile } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { PanelSection } from "@/components/ui/page";
import { Notice } from "@/components/ui/states";
import { missingReferences } from "@/lib/conditions/edit/never-fires";
import type { RuleParts } from "@/lib/conditions/edit/trigger";
import { findActionType } from "@/lib/conditions/vocabulary";
import { condition, conditionsIn } from "@/lib/conditions/wire";
import type { Action, Condition } from "@/lib/model/condition";
import { ActionForm } from "./actions/action-form";
import { MailPreview } from "./actions/mail-preview";
import { SendTest } from "./actions/send-test";
import { FlawNote } from "./flaw-note";
import { HEADINGS, type Heading, headingOf } from "./rule-flow";
import { RunSettings } from "./run-settings";
import { MAX_ACTIONS, PLACES, type Steps } from "./steps";
import { RuleTemplates } from "./templates";

interface PanelProps {
  editor: Editor<"rule">;
  steps: Steps;
}

const COMMON_TRIGGERS = [
  "pageViewEventCondition",
  "formEventCondition",
  "loginEventCondition",
  "sessionCreatedEventCondition",
  "segmentEnteredEventCondition",
  "segmentLeftEventCondition",
  "goalReachedEventCondition",
  "modifyConsentEventCondition",
];

const isUnnamedForm = ({ type, parameterValues }: Condition) =>
  type === "formEventCondition" && !parameterValues.formId;

function PanelHeading({ icon, tone, title, children }: Heading & { children?: ReactNode }) {
  return (
    <div className="flex h-13 items-center gap-2 border-b pr-3 pl-5">
      <IconTile icon={icon} tone={tone} />
      <h2 className="grow truncate font-semibold text-label">{title}</h2>
      <span className="flex">{children}</span>
    </div>
  );
}

function CommonTriggers({ steps }: Pick<PanelProps, "steps">) {
  const { conditionTypes } = useVocabulary();
  return (
    <div className="grid grid-cols-2 gap-2">
      {COMMON_TRIGGERS.map((id) => (
        <Button key={id} onClick={() => steps.startWith(condition(id))}>
          {conditionTypes.find((type) => type.id === id)?.name}
        </Button>
      ))}
    </div>
  );
}

function ConditionStep({ part, editor, steps }: PanelProps & { part: keyof RuleParts }) {
  const vocabulary = useVocabulary();
  const { draft, readOnly } = editor;
  const value = steps.parts[part];
  const isWhen = part === "when";
  const isBlank = !draft.condition && draft.actions.length === 0;
  return (
    <>
      <PanelHeading {...HEADINGS[part]} />
      <PanelSection>
        {!value && (
          <p className="text-muted">
            {isWhen
              ? "What sets this rule off? Take a common one, or add any event as a condition."
              : "Narrow the rule to some people or sessions. With no condition here, it runs for everyone."}
          </p>
        )}
        {isWhen && !value && !readOnly && <CommonTriggers steps={steps} />}
        <ConditionBuilder
          key={part}
          place={PLACES[part]}
          lead={isWhen ? "The event matches" : "They match"}
          eventType={isWhen ? undefined : steps.eventType}
          value={value}
          onChange={(next) => steps.changePart(part, next)}
          warnings={missingReferences(value, vocabulary)}
          readOnly={readOnly}
        />
        {conditionsIn(value).some(isUnnamedForm) && (
          <Notice>Name the form if the rule needs its fields: the tracker reads only those of named forms.</Notice>
        )}
        {isWhen && !isBlank && steps.neverFires && <Notice tone="warning">{steps.neverFires}</Notice>}
      </PanelSection>
      {isWhen && isBlank && !readOnly && (
        <PanelSection title="Or start from a template">
          <RuleTemplates
            onPick={({ name, fields }) =>
              editor.change({ ...fields, metadata: { ...draft.metadata, name: draft.metadata.name || name } })
            }
          />
        </PanelSection>
      )}
    </>
  );
}

function ActionStep({ action, index, editor, steps }: PanelProps & { action: Action; index: number }) {
  const vocabulary = useVocabulary();
  const type = findActionType(vocabulary, action.type);
  const flaws = steps.flawsOf(index);
  const isReady = flaws.every(({ kind }) => kind === "doubt");
  const isMail = action.type === "sendMailAction";
  const count = steps.actions.length;
  return (
    <>
      <PanelHeading {...headingOf(action, vocabulary)}>
        {!editor.readOnly && (
          <>
            <IconButton
              icon={ArrowUp}
              label="Move up"
              disabled={index === 0}
              onClick={() => steps.move(index, index - 1)}
            />
            <IconButton
              icon={ArrowDown}
              label="Move down"
              disabled={index === count - 1}
              onClick={() => steps.move(index, index + 1)}
            />
            <IconButton
              icon={Copy}
              label="Duplicate the action"
              disabled={count >= MAX_ACTIONS}
              onClick={() => steps.insert(index + 1, action)}
            />
            <IconButton icon={Trash2} label="Remove the action" onClick={() => steps.remove(index)} />
          </>
        )}
      </PanelHeading>
      <PanelSection>
        {type?.description && <p className="text-muted">{type.description}</p>}
        {flaws.map((flaw) => !flaw.at && <FlawNote key={flaw.message} flaw={flaw} />)}
        {type && Object.keys(type.parameters).length === 0 && (
          <p className="text-muted">There is nothing to fill in.</p>
        )}
        <fieldset data-form={index} disabled={editor.readOnly} className="flex min-w-0 flex-col gap-3.5 empty:hidden">
          {type && (
            <ActionForm
              action={action}
              type={type}
              flaws={flaws}
              eventType={steps.eventType}
              onChange={(next) => steps.changeAction(index, next)}
            />
          )}
        </fieldset>
      </PanelSection>
      {isMail && <MailPreview draft={editor.draft} index={index} isReady={isReady} />}
      {(isMail || action.type === "webhookAction") && (
        <SendTest draft={editor.draft} index={index} isMail={isMail} disabled={!isReady} />
      )}
    </>
  );
}

/** The form of the step that is chosen on the canvas, and below it how often the rule runs. */
export function StepPanel(props: PanelProps) {
  const { selected, actions } = props.steps;
  const action = typeof selected === "number" && actions[selected];
  return (
    <div data-wide>
      {typeof selected !== "number" && <ConditionStep part={selected} {...props} />}
      {action && <ActionStep key={`${selected} ${action.type}`} action={action} index={selected} {...props} />}
      <RunSettings editor={props.editor} />
    </div>
  );
}
