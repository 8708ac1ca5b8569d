import { CircleHelp } from "lucide-react";
import { IconTile } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { type ColumnPlan, columnName, type Question } from "@/lib/model/import";
import { changeColumn, type Draft } from "./draft";

const DAY_AND_MONTH = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "long", timeZone: "UTC" });

function answersTo({ about, example }: Question): [label: string, answer: Partial<ColumnPlan>][] {
  if (about === "decimal") {
    return [
      ["Decimal point, as in 1,234.5", { decimal: "point" }],
      ["Decimal comma, as in 1.234,5", { decimal: "comma" }],
    ];
  }
  const [first = 0, second = 0] = example.match(/\d+/g)?.map(Number) ?? [];
  const spelled = (day: number, month: number) =>
    month <= 12 ? `: ${DAY_AND_MONTH.format(Date.UTC(2000, month - 1, day))}` : "";
  return [
    [`Day first${spelled(first, second)}`, { dateOrder: "dmy" }],
    [`Month first${spelled(second, first)}`, { dateOrder: "mdy" }],
  ];
}

/** What only the user can know. */
export const Questions = ({ draft, questions }: { draft: Draft; questions: Question[] }) =>
  questions.map((question) => (
    <Card
      key={question.column}
      aria-label={`Question about ${columnName(draft.survey, question.column)}`}
      className="flex flex-wrap items-center gap-2.5 border-warning/40"
    >
      <IconTile icon={CircleHelp} tone="warning" />
      <p className="wrap-anywhere grow">
        How is <strong className="font-semibold">{question.example}</strong> in “
        {columnName(draft.survey, question.column)}” meant?
      </p>
      {answersTo(question).map(([label, answer]) => (
        <Button key={label} size="sm" onClick={() => changeColumn(draft, question.column, answer)}>
          {label}
        </Button>
      ))}
    </Card>
  ));
