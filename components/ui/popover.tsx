"use client";

import clsx from "clsx";
import { Popover as Radix } from "radix-ui";
import type { ComponentProps, ReactElement } from "react";

type PopoverProps = ComponentProps<typeof Radix.Content> &
  Pick<ComponentProps<typeof Radix.Root>, "open" | "onOpenChange" | "modal"> & { trigger: ReactElement; label: string };

export function Popover({ trigger, label, open, onOpenChange, modal, className, ...content }: PopoverProps) {
  return (
    <Radix.Root open={open} onOpenChange={onOpenChange} modal={modal}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          aria-label={label}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className={clsx(
            "floating max-h-(--radix-popover-content-available-height) max-w-[calc(100vw-1rem)] overflow-y-auto",
            className,
          )}
          {...content}
        />
      </Radix.Portal>
    </Radix.Root>
  );
}
