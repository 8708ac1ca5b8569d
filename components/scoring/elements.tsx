import { dequal } from "dequal";
import { Plus, Trash2 } from "lucide-react";
import { useId, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { ConditionBuilder } from "@/components/conditions/builder";
import { useVocabulary } from "@/components/conditions/use-vocabulary";
import type { Editor } from "@/components/definitions/use-editor";
import { usePreview } from "@/components/segments/queries";
import { Button, IconButton } from "@/components/ui/button";
import { missingReferences } from "@/lib/conditions/edit/never-fires";
import type { Condition } from "@/lib/model/condition";
import type { Problem } from "@/lib/model/errors";
import { faultInPoints } from "./points";

const USUAL_POINTS = 10;

/** An element, which has no condition until its first row is added. */
interface Sketch {
  value: number;
  condition?: Condition;
}

interface ElementProps {
  number: number;
  element: Sketch;
  problems: readonly Problem[];
  readOnly: boolean;
  autoFocus: boolean;
  onChange(element: Sketch): void;
  onRemove?(): void;
}

function Element({ number, element, problems, readOnly, autoFocus, onChange, onRemove }: ElementProps) {
  const { value, condition } = element;
  const faultId = useId();
  const fault = faultInPoints(value);
  const preview = usePreview(condition, undefined);
  const lead = (
    <span className="flex items-center gap-1.5">
      <input
        type="number"
        aria-label="Points"
        aria-invalid={fault !== undefined}
        aria-describedby={fault && faultId}
        // biome-ignore lint/a11y/noAutofocus: the focus goes to an element that was just added
        autoFocus={autoFocus}
        className="control h-7 w-20 rounded-md font-semibold tabular-nums"
        value={Number.isNaN(value) ? "" : value}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => onChange({ ...element, value: target.valueAsNumber })}
      />
      {Math.abs(value) === 1 ? "point" : "points"} for people who match
    </span>
  );
  return (
    <section aria-label={`Element ${number}`} className="flex items-start gap-1">
      <div className="flex min-w-0 grow flex-col gap-1.5">
        <ConditionBuilder
          place="segment"
          lead={lead}
          value={condition}
          onChange={(next) => onChange({ ...element, condition: next })}
          counts={condition && { total: 0, rows: {}, ...preview.data?.counts, stale: preview.isStale }}
          problems={problems}
          warnings={missingReferences(condition, useVocabulary())}
          readOnly={readOnly}
        />
        {fault && (
          <p id={faultId} role="alert" className="text-danger text-xs">
            {fault}
          </p>
        )}
        {preview.error && <p className="text-warning text-xs">Not counted. {preview.error.message}</p>}
      </div>
      {!readOnly && (
        <IconButton
          icon={Trash2}
          label="Remove this element"
          className="mt-2"
          disabled={!onRemove}
          onClick={onRemove}
        />
      )}
    </section>
  );
}

/** A plan's elements. One without rows stays out of the draft, where it would give its points to everyone. */
export function Elements({ editor }: { editor: Editor<"scoring"> }) {
  const { draft, readOnly } = editor;
  const { elements } = draft;
  const [started, setStarted] = useState<Sketch & { at: number }>();
  const addButton = useRef<HTMLButtonElement>(null);
  const blank = started ?? (elements.length === 0 && !readOnly ? { value: USUAL_POINTS, at: 0 } : undefined);
  const blankAt = blank && Math.min(blank.at, elements.length);
  const shown: Sketch[] = [...elements];
  if (blank) shown.splice(blank.at, 0, { value: blank.value });

  function show(sketches: Sketch[]) {
    const finished = sketches.flatMap(({ condition, ...element }) => (condition ? [{ ...element, condition }] : []));
    const at = sketches.findIndex(({ condition }) => !condition);
    const unfinished = sketches[at];
    setStarted(unfinished && { value: unfinished.value, at });
    if (!dequal(finished, elements)) editor.change({ elements: finished });
  }

  function remove(index: number) {
    flushSync(() => show(shown.toSpliced(index, 1)));
    addButton.current?.focus();
  }

  return (
    <>
      {shown.map((element, index) => {
        const isAfterBlank = blankAt !== undefined && index > blankAt;
        return (
          <Element
            key={index}
            number={index + 1}
            element={element}
            problems={element.condition ? editor.problemsAt("elements", index - Number(isAfterBlank), "condition") : []}
            readOnly={readOnly}
            autoFocus={!element.condition && index > 0}
            onChange={(changed) => show(shown.with(index, changed))}
            onRemove={elements.length > 0 ? () => remove(index) : undefined}
          />
        );
      })}
      {!readOnly && (
        <Button
          ref={addButton}
          icon={Plus}
          className="self-start"
          disabled={blank !== undefined}
          onClick={() => show([...elements, { value: USUAL_POINTS }])}
        >
          Add an element
        </Button>
      )}
    </>
  );
}
