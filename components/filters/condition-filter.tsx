import { ListFilter } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { ConditionBuilder, useFaultyRows } from "@/components/conditions/builder";
import { Sentence } from "@/components/conditions/sentence";
import { Button } from "@/components/ui/button";
import { useDebounced } from "@/components/ui/use-debounced";
import { setUrlParams, useUrlState } from "@/components/ui/use-url-state";
import type { Place } from "@/lib/conditions/condition-type";
import { isCondition } from "@/lib/conditions/wire";
import type { Condition } from "@/lib/model/condition";

/** A server refuses a much longer address, so a filter with a pasted column of values stays out of it. */
const MAX_URL_FILTER = 6000;

function fromUrl(text: string): Condition | undefined {
  try {
    return [JSON.parse(text)].find(isCondition);
  } catch {
    return undefined;
  }
}

function toUrl(condition: Condition | undefined): string {
  const text = condition ? JSON.stringify(condition) : "";
  return encodeURIComponent(text).length <= MAX_URL_FILTER ? text : "";
}

/** A page's filter, kept in the URL. `condition` is the last finished state of what is being edited. */
export function useConditionFilter(place: Place) {
  const [inUrl] = useUrlState("filter");
  const [condition, setCondition] = useState(() => fromUrl(inUrl));
  const [draft, setDraft] = useState(condition);
  const [open, setOpen] = useState(false);
  const written = useRef(inUrl);
  const faulty = useFaultyRows(draft, place) > 0 && draft !== undefined;
  const settled = useDebounced(draft) === draft;

  useEffect(() => {
    if (faulty || !settled || draft === condition) return;
    setCondition(draft);
    written.current = toUrl(draft);
    setUrlParams({ filter: written.current, after: "" });
  }, [faulty, settled, draft, condition]);

  useEffect(() => {
    if (inUrl === written.current) return;
    written.current = inUrl;
    const linked = fromUrl(inUrl);
    setCondition(linked);
    setDraft(linked);
  }, [inUrl]);

  return { place, condition, draft, setDraft, open, setOpen, faulty, unfinished: faulty || draft !== condition };
}

type Filter = ReturnType<typeof useConditionFilter>;

export function FilterButton({ filter: { open, setOpen, condition } }: { filter: Filter }) {
  return (
    <Button
      icon={ListFilter}
      aria-expanded={open}
      className={condition && "border-accent!"}
      onClick={() => setOpen(!open)}
    >
      Filter
    </Button>
  );
}

/** The builder while the filter is open; otherwise the filter in force, as a sentence. */
export function FilterEditor({
  filter: { place, condition, draft, setDraft, open, setOpen, faulty },
}: {
  filter: Filter;
}) {
  if (!open && !condition) return null;

  function clear() {
    setDraft(undefined);
    setOpen(false);
  }

  const clearButton = (
    <Button size="sm" variant="link" className="ml-auto" onClick={clear}>
      Clear filter
    </Button>
  );
  if (!open) {
    return (
      <div className="flex items-center gap-2 rounded-xl border bg-surface py-1.5 pr-1.5 pl-3.5">
        <Sentence condition={condition} place={place} />
        {clearButton}
      </div>
    );
  }
  return (
    <div className="flex flex-col gap-1.5">
      <ConditionBuilder place={place} value={draft} onChange={setDraft} />
      {draft && (
        <div className="flex items-center">
          {faulty && <p className="text-muted text-xs">The results follow once every row is finished.</p>}
          {clearButton}
        </div>
      )}
    </div>
  );
}
