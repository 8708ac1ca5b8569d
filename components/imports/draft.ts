import type { ColumnPlan, FileSurvey, ImportPlan } from "@/lib/model/import";
import type { Choices } from "./queries";

/** A plan being edited, as each card of the wizard gets it. */
export interface Draft {
  survey: FileSurvey;
  plan: ImportPlan;
  choices: Choices;
  change(changes: Partial<ImportPlan>): void;
  /** What the server said about a part of the plan. */
  problemAt(...path: (string | number)[]): string | undefined;
}

export function changeColumn({ plan, change }: Draft, column: number, changes: Partial<ColumnPlan>): void {
  change({ columns: plan.columns.map((planned, index) => (index === column ? { ...planned, ...changes } : planned)) });
}
