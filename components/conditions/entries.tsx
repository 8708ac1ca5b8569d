"use client";

import clsx from "clsx";
import { type ReactNode, useMemo } from "react";
import { describeEntry } from "@/lib/conditions/describe";
import { type FilterSlot, optionsOf, type Patch } from "@/lib/conditions/describe/parts";
import { groupInside, insert, isWithin, replace, withMatch } from "@/lib/conditions/edit/edits";
import {
  type Address,
  type Entry,
  entryOf,
  type Group,
  groupOf,
  keyOf,
  MATCHES,
  matchOf,
  type Row,
  wireOf,
} from "@/lib/conditions/edit/outline";
import { EntryCount, EntryMessage } from "./annotations";
import { Dragging, DropZone, Handle, useDragged } from "./dragging";
import { EditingContext, useEditing, useNewEditing } from "./editing";
import { EntryMenu } from "./entry-menu";
import { Phrase, SMALL_LINK } from "./phrase";
import { Picker } from "./picker";
import { Choice } from "./slots/choice";
import { TypeIcon } from "./type-icon";

// Groups hold rows, rows hold filters, and filters hold rows and groups again.

const SENTENCE = "flex min-w-0 grow flex-wrap items-center gap-x-1 gap-y-1.5";
const LINE = "relative flex items-start gap-1 py-2 pr-2";
const ASIDE = "flex h-7 shrink-0 items-center";

const after = (address: Address) => address.with(-1, (address.at(-1) ?? 0) + 1);

const drawFilter = (slot: FilterSlot, onPatch: (patch: Patch) => void) => <Filter slot={slot} onPatch={onPatch} />;

/** The attributes of the element that stands for an entry. */
function useEntryProps(entry: Entry, address: Address) {
  const { idOf, context } = useEditing();
  const dragged = useDragged();
  return {
    role: "group",
    "aria-label": entry.kind === "row" ? describeEntry(entry, context) : `Group: ${matchOf(entry)} of these`,
    "data-entry": idOf(address),
    "data-key": keyOf(address),
    style: dragged && isWithin(address, dragged) ? { opacity: 0.4 } : undefined,
  };
}

function RowLine({ row, address }: { row: Row; address: Address }) {
  const { context } = useEditing();
  return (
    <div {...useEntryProps(row, address)} className={clsx(LINE, "group/row border-t pl-2.5")}>
      <Handle address={address} />
      <span className={clsx(ASIDE, "mr-0.5")}>
        <TypeIcon condition={row.condition} vocabulary={context.vocabulary} />
      </span>
      <div className={SENTENCE}>
        <Phrase row={row} address={address} drawFilter={drawFilter} />
        <EntryMessage address={address} />
      </div>
      <span className={ASIDE}>
        <EntryCount address={address} />
      </span>
      <EntryMenu entry={row} address={address} />
      <DropZone half="upper" address={address} />
      <DropZone half="lower" address={after(address)} />
    </div>
  );
}

const MATCH_OPTIONS = optionsOf(Object.fromEntries(MATCHES.map((match) => [match, match])));

interface GroupBoxProps {
  group: Group;
  address: Address;
  /** The words before "all of these". */
  lead: ReactNode;
}

export function GroupBox({ group, address, lead }: GroupBoxProps) {
  const { outline, onChange, apply, readOnly } = useEditing();
  const isOutermost = address.length === 0;
  const end = [...address, group.children.length];
  const match = matchOf(group);
  const setMatch = (value: string) =>
    onChange(replace(outline, address, withMatch(group, MATCHES.find((one) => one === value) ?? match)));

  return (
    <div
      {...useEntryProps(group, address)}
      className={clsx("min-w-0 grow rounded-xl border", address.length % 2 ? "bg-canvas" : "bg-surface")}
    >
      <div className={clsx(LINE, isOutermost ? "pl-3.5" : "pl-2.5")}>
        {!isOutermost && <Handle address={address} />}
        <div className={SENTENCE}>
          <span className="pr-0.5">{lead}</span>
          <Choice
            label="Match"
            look="match"
            value={match}
            text={match}
            options={() => MATCH_OPTIONS}
            onChange={setMatch}
          />
          <span className="px-0.5">of these</span>
          <EntryMessage address={address} />
        </div>
        <span className={clsx(ASIDE, isOutermost && (readOnly ? "mr-2" : "mr-8"))}>
          <EntryCount address={address} />
        </span>
        {!isOutermost && <EntryMenu entry={group} address={address} />}
        {!isOutermost && <DropZone half="upper" address={address} />}
        <DropZone half="lower" address={[...address, 0]} />
      </div>
      {group.children.map((child, index) => {
        const at = [...address, index];
        if (child.kind === "row") return <RowLine key={keyOf(at)} row={child} address={at} />;
        return (
          <div key={keyOf(at)} className="border-t px-3.5 py-2.5">
            <GroupBox group={child} address={at} lead={index > 0 && group.operator} />
          </div>
        );
      })}
      {!readOnly && (
        <div className="relative flex gap-1 border-t px-1.5 py-1">
          <Picker data-add onPick={(condition) => apply(insert(outline, end, entryOf(condition)), "fill")}>
            Condition
          </Picker>
          <Picker
            onPick={(condition) => {
              const edited = insert(outline, end, groupInside(group, [entryOf(condition)]));
              apply({ ...edited, focus: [...end, 0] }, "fill");
            }}
          >
            Group
          </Picker>
          <DropZone half="upper" address={end} />
          {!isOutermost && <DropZone half="lower" address={after(address)} />}
        </div>
      )}
    </div>
  );
}

function FilterLine({ entry, index, children }: { entry: Entry; index: number; children: ReactNode }) {
  const lead = index === 0 ? "where" : "and";
  const props = useEntryProps(entry, [index]);
  if (entry.kind === "group") {
    return (
      <div className={clsx(SENTENCE, "basis-full")}>
        <GroupBox group={entry} address={[index]} lead={lead} />
        {children}
      </div>
    );
  }
  return (
    <div {...props} className={clsx(SENTENCE, "basis-full")}>
      <span className="px-0.5">{lead}</span>
      <Phrase row={entry} address={[index]} drawFilter={drawFilter} />
      <EntryMenu entry={entry} address={[index]} />
      {children}
    </div>
  );
}

/** The "where" lines of a row. */
function Filter({ slot, onPatch }: { slot: FilterSlot; onPatch(patch: Patch): void }) {
  const outer = useEditing();
  const outline = useMemo(
    () =>
      groupOf(
        "and",
        slot.conditions.map((condition) => entryOf(condition)),
      ),
    [slot.conditions],
  );
  const editing = useNewEditing({
    outline,
    onChange: ({ children }) => onPatch(slot.set(children.map(wireOf))),
    context: { ...slot.setting, vocabulary: outer.context.vocabulary },
    readOnly: outer.readOnly,
  });
  const count = outline.children.length;
  const picker = (
    <Picker
      data-add
      className={SMALL_LINK}
      onPick={(condition) => editing.apply(insert(outline, [count], entryOf(condition)), "fill")}
    >
      {count === 0 ? "Where" : "And"}
    </Picker>
  );
  return (
    <EditingContext value={editing}>
      <Dragging>
        <div data-entry={editing.idOf([])} className="contents">
          {count === 0 && picker}
          {outline.children.map((entry, index) => (
            <FilterLine key={keyOf([index])} entry={entry} index={index}>
              {index === count - 1 && picker}
            </FilterLine>
          ))}
        </div>
      </Dragging>
    </EditingContext>
  );
}
