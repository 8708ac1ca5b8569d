import clsx from "clsx";
import { type ComponentProps, type ReactNode, useId } from "react";

interface CardProps extends Omit<ComponentProps<"section">, "title"> {
  title?: ReactNode;
  /** Stands right after the title, as a badge does. */
  note?: ReactNode;
  actions?: ReactNode;
  /** For rows and tables that reach the card's edges. */
  flush?: boolean;
}

export function Card({ title, note, actions, flush, className, children, ...props }: CardProps) {
  const id = useId();
  return (
    <section
      aria-labelledby={title ? id : undefined}
      className={clsx("min-w-0 rounded-xl border bg-surface", flush ? "overflow-clip" : "p-3.5", className)}
      {...props}
    >
      {title && (
        <div
          className={clsx(
            "flex flex-wrap items-center gap-2",
            flush ? "min-h-11.5 border-b px-3.5 py-2" : "-mt-1 mb-2.5",
          )}
        >
          <h2 id={id} className="font-semibold text-label">
            {title}
          </h2>
          {note}
          {actions && <div className="ml-auto flex min-w-0 flex-wrap items-center gap-2">{actions}</div>}
        </div>
      )}
      {children}
    </section>
  );
}

export function StatTile({ label, value, note }: { label: string; value: ReactNode; note?: ReactNode }) {
  return (
    <dl className="min-w-0 rounded-xl border bg-surface px-3.5 py-3">
      <dt className="text-muted text-xs">{label}</dt>
      <dd className="mt-0.5 truncate font-semibold text-xl tabular-nums">{value}</dd>
      {note && <dd className="mt-0.5 text-muted text-xs">{note}</dd>}
    </dl>
  );
}

/** Names on the left, values on the right. */
export function Facts({ facts }: { facts: readonly (readonly [name: string, value: ReactNode])[] }) {
  return (
    <dl className="grid grid-cols-[fit-content(45%)_minmax(0,1fr)] gap-x-5 gap-y-2.5">
      {facts.map(([name, value], index) => (
        <div key={index} className="contents">
          <dt className="wrap-anywhere min-w-20 text-muted">{name}</dt>
          <dd className="wrap-anywhere">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
