import type { ComponentProps } from "react";
import { IconTile } from "./badge";

interface TemplateCardProps extends Pick<ComponentProps<typeof IconTile>, "icon" | "tone"> {
  name: string;
  description: string;
  onPick(): void;
}

/** Something ready-made to start from. */
export function TemplateCard({ name, description, icon, tone, onPick }: TemplateCardProps) {
  return (
    <button
      type="button"
      className="flex items-start gap-3 rounded-xl border bg-surface p-3.5 text-left hover:border-accent"
      onClick={onPick}
    >
      <IconTile icon={icon} tone={tone} size="lg" />
      <span>
        <span className="block font-medium">{name}</span>
        <span className="mt-0.5 block text-muted text-xs">{description}</span>
      </span>
    </button>
  );
}
