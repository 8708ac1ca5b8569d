// Where the focus goes in the builder. Rows are marked `data-entry`, their inputs `data-slot`, and unfilled ones `data-blank`.

export function focusNextBlank(from: HTMLElement): void {
  const blanks = from.closest("[data-entry]")?.querySelectorAll<HTMLElement>("[data-blank]") ?? [];
  [...blanks].find((blank) => from.compareDocumentPosition(blank) & Node.DOCUMENT_POSITION_FOLLOWING)?.focus();
}

/** "fill" goes to where a new row wants typing, "entry" to the row's first control, "add" to a group's button. */
export type FocusAim = "fill" | "entry" | "add";

function targetIn(entry: Element, aim: FocusAim): HTMLElement | null | undefined {
  if (aim === "add") return [...entry.querySelectorAll<HTMLElement>("[data-add]")].at(-1);
  if (aim === "entry") return entry.querySelector("button, input");
  const [first, second] = entry.querySelectorAll<HTMLElement>("[data-slot]");
  const blank = entry.querySelector<HTMLElement>("[data-blank]");
  // The picker chose the property, so the comparison comes next.
  return second?.ariaLabel === "Comparison" && blank !== first ? second : (blank ?? first);
}

export function focusEntry(id: string, aim: FocusAim): void {
  const entry = document.querySelector(`[data-entry="${CSS.escape(id)}"]`);
  if (entry) (targetIn(entry, aim) ?? targetIn(entry, "entry"))?.focus();
}
