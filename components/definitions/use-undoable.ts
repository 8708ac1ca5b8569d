import { useEffect, useRef, useState } from "react";

const MAX_UNDO_STEPS = 200;
const TYPING_PAUSE_MS = 1500;

interface Timeline<Value> {
  past: Value[];
  present: Value;
  future: Value[];
}

function undone<Value>(timeline: Timeline<Value>): Timeline<Value> {
  const { past, present, future } = timeline;
  const previous = past.at(-1);
  return previous === undefined
    ? timeline
    : { past: past.slice(0, -1), present: previous, future: [present, ...future] };
}

function redone<Value>(timeline: Timeline<Value>): Timeline<Value> {
  const [next, ...future] = timeline.future;
  return next === undefined ? timeline : { past: [...timeline.past, timeline.present], present: next, future };
}

/** Dialogs and the JSON editor undo their own text. */
const undoesByItself = (target: EventTarget | null) =>
  target instanceof Element &&
  target.closest("[role=dialog], [contenteditable=true], textarea, [type=search]") !== null;

/** State with undo and redo, also by Ctrl Z and Ctrl Shift Z. A run of typing in one field is one step. */
export function useUndoable<Value>(initial: () => Value) {
  const [timeline, setTimeline] = useState<Timeline<Value>>(() => ({ past: [], present: initial(), future: [] }));
  const typing = useRef<{ field: Element | null; at: number }>(undefined);

  function step(move: (timeline: Timeline<Value>) => Timeline<Value>) {
    typing.current = undefined;
    setTimeline(move);
  }

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const key = event.key?.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y") || undoesByItself(event.target)) return;
      event.preventDefault();
      step(key === "y" || event.shiftKey ? redone : undone);
    }
    window.addEventListener("keydown", onKeyDown);
    return () => window.removeEventListener("keydown", onKeyDown);
  }, []);

  function change(edit: (value: Value) => Value) {
    const field = document.activeElement;
    const isTyping = field?.matches("input, textarea, [contenteditable=true]");
    const goesOn = isTyping && typing.current?.field === field && Date.now() - typing.current.at < TYPING_PAUSE_MS;
    typing.current = { field, at: Date.now() };
    setTimeline(({ past, present }) => ({
      past: goesOn ? past : [...past, present].slice(-MAX_UNDO_STEPS),
      present: edit(present),
      future: [],
    }));
  }

  return {
    value: timeline.present,
    change,
    /** Changes the value without adding a step. */
    amend: (edit: (value: Value) => Value) => setTimeline((now) => ({ ...now, present: edit(now.present) })),
    undo: timeline.past.length > 0 ? () => step(undone) : undefined,
    redo: timeline.future.length > 0 ? () => step(redone) : undefined,
  };
}
