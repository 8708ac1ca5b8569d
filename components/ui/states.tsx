import clsx from "clsx";
import { CircleAlert, Info, type LucideIcon, RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { IconTile, TONES, type Tone } from "./badge";
import { Button } from "./button";

interface EmptyStateProps {
  icon: LucideIcon;
  tone?: Tone;
  title: string;
  /** What belongs here. */
  children?: ReactNode;
  action?: ReactNode;
}

export function EmptyState({ icon, tone = "accent", title, children, action }: EmptyStateProps) {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center px-4 py-12 text-center">
      <IconTile icon={icon} tone={tone} size="lg" />
      <p className="mt-3.5 font-semibold">{title}</p>
      {children && <p className="wrap-anywhere mt-1 text-balance text-muted">{children}</p>}
      {action && <div className="mt-4">{action}</div>}
    </div>
  );
}

export function ErrorState({ error, onRetry }: { error: Error; onRetry(): void }) {
  const retry = (
    <Button icon={RotateCw} onClick={() => onRetry()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <EmptyState icon={CircleAlert} tone="danger" title="This could not be loaded" action={retry}>
        {error.message}
      </EmptyState>
    </div>
  );
}

export function Notice({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }) {
  const Icon = tone === "danger" || tone === "warning" ? CircleAlert : Info;
  return (
    <div
      role={tone === "danger" ? "alert" : undefined}
      className={clsx("flex gap-2 rounded-lg px-3 py-2 text-label", TONES[tone])}
    >
      <Icon className="mt-0.5" />
      <div className="wrap-anywhere min-w-0 grow">{children}</div>
    </div>
  );
}

export function Skeleton({ className = "h-4 w-full" }: { className?: string }) {
  return <span aria-hidden className={clsx("block rounded-md bg-line/70 motion-safe:animate-pulse", className)} />;
}

export function SkeletonRows() {
  return (
    <div role="status" aria-label="Loading" className="flex flex-col gap-4 p-3.5">
      {["w-2/3", "w-5/6", "w-1/2"].map((width) => (
        <Skeleton key={width} className={clsx("h-4", width)} />
      ))}
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch(): unknown };
  skeleton?: ReactNode;
  children(data: Data): ReactNode;
}

/** Draws a query: a skeleton, then its data or its error. Data that could not be refreshed stays, with a warning. */
export function Loaded<Data>({ query, skeleton = <SkeletonRows />, children }: LoadedProps<Data>) {
  const { data, error } = query;
  if (data === undefined) return error ? <ErrorState error={error} onRetry={query.refetch} /> : skeleton;
  return (
    <>
      {error && <Notice tone="warning">This may be out of date. {error.message}</Notice>}
      {children(data)}
    </>
  );
}
