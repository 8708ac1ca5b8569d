"use client";

import clsx from "clsx";
import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import { IconButton } from "./button";
import { formatNumber } from "./format";
import { Checkbox } from "./toggles";

export interface Column<Row> {
  id: string;
  header: ReactNode;
  cell(row: Row): ReactNode;
  sortable?: boolean;
  align?: "right";
  className?: string;
}

interface Sorting {
  /** A column's id, after a minus sign when descending. */
  sort?: string;
  onSort?(sort: string): void;
}

interface TableProps<Row> extends Sorting {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  rowKey(row: Row): string;
  selection?: { keys: ReadonlySet<string>; onChange(keys: Set<string>): void; nameOf(row: Row): string };
  /** Shown in place of a table without rows. */
  empty?: ReactNode;
}

function Heading<Row>({ column, sort, onSort }: Sorting & { column: Column<Row> }) {
  const { id, header, sortable, align, className } = column;
  const descending = sort === `-${id}`;
  const sorted = descending || sort === id;
  const direction = descending ? "descending" : "ascending";
  const Arrow = descending ? ArrowDown : ArrowUp;
  return (
    <th
      scope="col"
      aria-sort={sorted ? direction : undefined}
      className={clsx("h-9 whitespace-nowrap px-3.5 font-medium", align ? "text-right" : "text-left", className)}
    >
      {sortable && onSort ? (
        <button
          type="button"
          className={clsx("inline-flex items-center gap-1 rounded-sm hover:text-ink", sorted && "text-ink")}
          onClick={() => onSort(sort === id ? `-${id}` : id)}
        >
          {header}
          {sorted && <Arrow className="size-3" />}
        </button>
      ) : (
        header
      )}
    </th>
  );
}

/** A click anywhere in a row follows the link or button marked `data-row-link`. */
function followRowLink({ target, currentTarget }: MouseEvent<HTMLElement>): void {
  const inRow = target instanceof Element && currentTarget.contains(target);
  if (!inRow || target.closest("a, button, input, select, label") || String(getSelection())) return;
  currentTarget.querySelector<HTMLElement>("[data-row-link]")?.click();
}

/** Draws the rows it is given; sorting and paging are the server's. It belongs in a `<Card flush>`. */
export function Table<Row>({ label, columns, rows, rowKey, selection, empty, ...sorting }: TableProps<Row>) {
  if (rows.length === 0 && empty) return empty;
  const keys = rows.map(rowKey);
  const selected = keys.filter((key) => selection?.keys.has(key)).length;

  function select(changed: string[], checked: boolean) {
    const others = [...(selection?.keys ?? [])].filter((key) => !changed.includes(key));
    selection?.onChange(new Set(checked ? [...others, ...changed] : others));
  }

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a table wider than the screen must scroll by keyboard
    <div tabIndex={0} className="relative overflow-x-auto -outline-offset-2">
      <table aria-label={label} className="w-full">
        <thead className="bg-canvas text-muted text-xs">
          <tr>
            {selection && (
              <th scope="col" className="w-0 pl-3.5">
                <Checkbox
                  hideLabel
                  label="Select this page"
                  checked={selected > 0 && (selected === keys.length || "indeterminate")}
                  onChange={(checked) => select(keys, checked)}
                />
              </th>
            )}
            {columns.map((column) => (
              <Heading key={column.id} column={column} {...sorting} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr
              key={rowKey(row)}
              onClick={followRowLink}
              className={clsx(
                "border-t has-data-row-link:cursor-pointer",
                selection?.keys.has(rowKey(row)) ? "bg-accent-soft" : "has-data-row-link:hover:bg-canvas",
              )}
            >
              {selection && (
                <td className="pl-3.5">
                  <Checkbox
                    hideLabel
                    label={`Select ${selection.nameOf(row)}`}
                    checked={selection.keys.has(rowKey(row))}
                    onChange={(checked) => select([rowKey(row)], checked)}
                  />
                </td>
              )}
              {columns.map(({ id, cell, align, className }) => (
                <td key={id} className={clsx("h-10.5 px-3.5 py-1.5", align && "text-right", className)}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface PagerProps {
  summary: ReactNode;
  /** Absent on the first page. */
  onPrevious?(): void;
  /** Absent on the last page. */
  onNext?(): void;
}

export function Pager({ summary, onPrevious, onNext }: PagerProps) {
  return (
    <div className="flex min-h-11 items-center gap-1.5 border-t px-3.5 text-muted text-xs tabular-nums">
      <span className="grow">{summary}</span>
      {(onPrevious || onNext) && (
        <>
          <IconButton
            variant="secondary"
            icon={ChevronLeft}
            label="Previous page"
            disabled={!onPrevious}
            onClick={onPrevious}
          />
          <IconButton variant="secondary" icon={ChevronRight} label="Next page" disabled={!onNext} onClick={onNext} />
        </>
      )}
    </div>
  );
}

export function OffsetPager(props: { offset: number; limit: number; total: number; onChange(offset: number): void }) {
  const { offset, limit, total, onChange } = props;
  if (total <= limit && offset === 0) return null;
  const end = Math.min(offset + limit, total);
  return (
    <Pager
      summary={`${formatNumber(Math.min(offset + 1, end))} to ${formatNumber(end)} of ${formatNumber(total)}`}
      onPrevious={offset > 0 ? () => onChange(Math.max(0, offset - limit)) : undefined}
      onNext={end < total ? () => onChange(end) : undefined}
    />
  );
}

/** An empty cell. */
export const NoValue = () => (
  <span role="img" aria-label="No value" className="block h-px w-2 bg-faint in-[.text-right]:ml-auto" />
);
