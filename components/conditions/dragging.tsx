"use client";

import {
  DndContext,
  type DragEndEvent,
  DragOverlay,
  PointerSensor,
  pointerWithin,
  useDndContext,
  useDraggable,
  useDroppable,
  useSensor,
  useSensors,
} from "@dnd-kit/core";
import clsx from "clsx";
import { GripVertical } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useId } from "react";
import { describeEntry } from "@/lib/conditions/describe";
import { isWithin, move, nextGap, remove } from "@/lib/conditions/edit/edits";
import { type Address, entryAt, keyOf } from "@/lib/conditions/edit/outline";
import { useEditing } from "./editing";

const addressIn = (data: { current?: { address?: Address } } | undefined) => data?.current?.address;

/** The address of the entry being dragged. */
export const useDragged = () => addressIn(useDndContext().active?.data);

function Ghost() {
  const { outline, context } = useEditing();
  const dragged = useDragged();
  const entry = dragged && entryAt(outline, dragged);
  return entry && <p className="floating ml-4 w-max max-w-md truncate px-3 py-1.5">{describeEntry(entry, context)}</p>;
}

const POINTER = { activationConstraint: { distance: 4 } };

// The keyboard moves rows by itself, and the library would announce their ids.
const silent = () => undefined;
const ANNOUNCEMENTS = { onDragStart: silent, onDragOver: silent, onDragEnd: silent, onDragCancel: silent };

export function Dragging({ children }: { children: ReactNode }) {
  const { outline, apply } = useEditing();
  const sensors = useSensors(useSensor(PointerSensor, POINTER));

  function drop({ active, over }: DragEndEvent) {
    const [from, to] = [addressIn(active.data), addressIn(over?.data)];
    if (from && to) apply(move(outline, from, to));
  }

  return (
    <DndContext
      id={useId()}
      sensors={sensors}
      collisionDetection={pointerWithin}
      accessibility={{ announcements: ANNOUNCEMENTS }}
      onDragEnd={drop}
    >
      {children}
      <DragOverlay dropAnimation={null}>
        <Ghost />
      </DragOverlay>
    </DndContext>
  );
}

/** Drags its entry. With the focus on it, the arrow keys move the entry, also into and out of groups. */
export function Handle({ address }: { address: Address }) {
  const { outline, apply, readOnly } = useEditing();
  const { setNodeRef, listeners } = useDraggable({ id: keyOf(address), data: { address }, disabled: readOnly });

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Delete") apply(remove(outline, address));
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    const gap = nextGap(outline, address, event.key === "ArrowUp" ? -1 : 1);
    if (gap) apply(move(outline, address, gap));
  }

  return (
    <button
      ref={setNodeRef}
      type="button"
      aria-label="Move: drag, or press the up and down arrows"
      className="grid h-7 w-5 shrink-0 cursor-grab touch-none place-items-center rounded-md text-faint hover:text-ink disabled:invisible"
      {...listeners}
      onKeyDown={onKeyDown}
    >
      <GripVertical className="size-3.5" />
    </button>
  );
}

/** The upper or lower half of its parent, where a drop puts the dragged entry into the gap at `address`. */
export function DropZone({ address, half }: { address: Address; half: "upper" | "lower" }) {
  const dragged = useDragged();
  const isIntoItself = dragged && address.length > dragged.length && isWithin(address, dragged);
  const { setNodeRef, isOver } = useDroppable({ id: useId(), data: { address }, disabled: isIntoItself });
  return (
    <span
      ref={setNodeRef}
      className={clsx(
        "pointer-events-none absolute inset-x-0 h-1/2 border-accent",
        half === "upper" ? "-top-px" : "-bottom-px",
        isOver && (half === "upper" ? "border-t-2" : "border-b-2"),
      )}
    />
  );
}
