import type { ReactNode } from "react";
import { Skeleton } from "@/components/ui/states";
import { type Column, NoValue } from "@/components/ui/table";
import type { DefinitionKind, DefinitionOf } from "@/lib/model/definitions";
import type { Entry } from "@/lib/services/library/read";

/** A list's columns of figures, by their headers. The figures come later than the list; one that is null has no value. */
export function figureColumns<Kind extends DefinitionKind, Figures extends { id: string }>(
  data: Figures[] | undefined,
  error: Error | null,
  cells: Record<string, (figures: Figures, definition: DefinitionOf[Kind]) => ReactNode>,
): Column<Entry<Kind>>[] {
  return Object.entries(cells).map(([header, draw]) => ({
    id: header,
    header,
    align: "right",
    className: "whitespace-nowrap",
    cell({ definition }) {
      const figures = data?.find(({ id }) => id === definition.itemId);
      if (figures) return draw(figures, definition) ?? <NoValue />;
      return error ? <span className="text-muted">Unknown</span> : <Skeleton className="ml-auto h-4 w-12" />;
    },
  }));
}
