"use client";

import { Check } from "lucide-react";
import { Popover } from "radix-ui";
import { type KeyboardEvent, useEffect, useId, useRef, useState } from "react";
import { flushSync } from "react-dom";
import type { Option } from "@/lib/conditions/describe/parts";
import { focusNextBlank } from "../focus";
import { ChipInput, type ChipInputProps } from "./chip-input";

interface OptionInputProps extends ChipInputProps {
  open: boolean;
  onOpenChange(open: boolean): void;
  options: readonly Option[];
  /** The value of the option that is in force. */
  chosen?: string;
  /** Whether Enter and Tab take the first option when the arrow keys have not picked one. */
  takesFirst?: boolean;
  onPick(option: Option): void;
  /** Stays open after a pick, for choosing several. */
  staysOpen?: boolean;
  /** Stands below the options. */
  footnote?: string;
}

const scrollIntoView = (element: HTMLElement | null) => element?.scrollIntoView({ block: "nearest" });

/** A chip with a list of options below it. The focus never leaves the input, so Tab takes an option and moves on. */
export function OptionInput(props: OptionInputProps) {
  const { open, onOpenChange, options, chosen, takesFirst, onPick, staysOpen, footnote, ...input } = props;
  const id = useId();
  const element = useRef<HTMLInputElement>(null);
  const [moved, setMoved] = useState<number>();
  const [hovered, setHovered] = useState<number>();
  const active = moved ?? (takesFirst ? 0 : -1);
  const isShown = open && (options.length > 0 || footnote !== undefined);

  // Other text means other options.
  useEffect(() => {
    setMoved(undefined);
    setHovered(undefined);
  }, [input.value, open]);

  function pick(option: Option, movesOn: boolean) {
    // The slots that the pick brings must exist before the focus goes to one.
    flushSync(() => {
      onPick(option);
      setMoved(undefined);
      onOpenChange(Boolean(staysOpen));
    });
    if (movesOn && !staysOpen && element.current) focusNextBlank(element.current);
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>) {
    if (event.nativeEvent.isComposing) return;
    const option = isShown ? options[active] : undefined;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const from = active < 0 ? options.findIndex(({ value }) => value === chosen) : active;
      const next = event.key === "ArrowDown" ? from + 1 : Math.max(from, 0) - 1 + options.length;
      setHovered(undefined);
      if (open && options.length > 0) setMoved(next % options.length);
      else onOpenChange(true);
    } else if (option && (event.key === "Enter" || event.key === "Tab")) {
      if (event.key === "Enter") event.preventDefault();
      pick(option, event.key === "Enter");
    } else input.onKeyDown?.(event);
  }

  return (
    <Popover.Root open={isShown} onOpenChange={onOpenChange}>
      <Popover.Anchor className="inline-flex max-w-full">
        <ChipInput
          {...input}
          ref={element}
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={isShown}
          aria-controls={isShown ? id : undefined}
          aria-activedescendant={isShown && options[active] ? `${id}-${active}` : undefined}
          onKeyDown={onKeyDown}
          onBlur={(event) => {
            input.onBlur?.(event);
            onOpenChange(false);
          }}
        />
      </Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          aria-label={`Options for ${input["aria-label"]}`}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className="floating flex max-h-[min(21rem,var(--radix-popover-content-available-height))] min-w-48 max-w-sm flex-col"
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onInteractOutside={(event) => event.target === element.current && event.preventDefault()}
          onMouseDown={(event) => event.preventDefault()}
          // A modal dialog around the builder would take the wheel for itself.
          onWheel={(event) => event.stopPropagation()}
        >
          <div
            id={id}
            role="listbox"
            aria-label={input["aria-label"]}
            tabIndex={-1}
            className="overflow-y-auto p-1.5 empty:hidden"
          >
            {options.map((option, index) => (
              // biome-ignore lint/a11y/useKeyWithClickEvents: the keys are handled by the input, which keeps the focus
              <div
                key={option.value}
                id={`${id}-${index}`}
                ref={index === moved ? scrollIntoView : undefined}
                role="option"
                tabIndex={-1}
                aria-selected={index === active}
                data-selected={index === (hovered ?? active)}
                className="option"
                onMouseMove={() => setHovered(index)}
                onClick={() => pick(option, true)}
              >
                <span className="grow truncate">{option.label}</span>
                {option.hint && <span className="shrink-0 pl-4 text-muted text-xs tabular-nums">{option.hint}</span>}
                {option.value === chosen && <Check className="text-accent" />}
              </div>
            ))}
          </div>
          {footnote && <p className="px-3.5 py-2 text-muted text-xs">{footnote}</p>}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
