import type { ReactNode } from "react";
import { Select } from "@/components/ui/select";
import type { FileSurvey } from "@/lib/model/import";
import { chosenColumn, columnOptions } from "./words";

/** One row of a card: words, with the choices among them. */
export function Sentence({ hint, error, children }: { hint?: ReactNode; error?: string; children: ReactNode }) {
  return (
    <div className="border-b px-3.5 py-2 last:border-b-0">
      <div className="flex min-h-7 flex-wrap items-center gap-x-1.5 gap-y-1">
        {children}
        {hint && <span className="text-muted text-xs">{hint}</span>}
      </div>
      <Problem message={error} />
    </div>
  );
}

export const Problem = ({ message }: { message?: string }) =>
  message && (
    <p role="alert" className="mt-1 text-danger text-xs">
      {message}
    </p>
  );

interface ColumnSelectProps {
  label: string;
  survey: FileSurvey;
  value: number | null;
  onChange(column: number | null): void;
  /** The words for choosing no column, if that is allowed. */
  none?: string;
}

export const ColumnSelect = ({ label, survey, value, onChange, none }: ColumnSelectProps) => (
  <Select
    variant="soft"
    aria-label={label}
    value={String(value ?? "")}
    options={columnOptions(survey, none)}
    onChange={(chosen) => onChange(chosenColumn(chosen))}
  />
);
