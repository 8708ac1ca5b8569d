"use client";

import clsx from "clsx";
import { Ellipsis, type LucideIcon } from "lucide-react";
import { DropdownMenu as Radix } from "radix-ui";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { type Needs, useCan } from "./access";
import { IconButton } from "./button";

export function Menu({ trigger, ...content }: ComponentProps<typeof Radix.Content> & { trigger: ReactElement }) {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          className="floating min-w-48 p-1.5"
          {...content}
        />
      </Radix.Portal>
    </Radix.Root>
  );
}

type MoreMenuProps = Needs & { label: string; outlined?: boolean; children: ReactNode };

/** The "…" menu: bare in a row, `outlined` in a page's header. */
export function MoreMenu({ label, outlined, needs, children }: MoreMenuProps) {
  if (!useCan(needs)) return null;
  const look = outlined ? ({ variant: "secondary", size: "md" } as const) : {};
  return <Menu trigger={<IconButton icon={Ellipsis} label={label} {...look} />}>{children}</Menu>;
}

type MenuItemProps = ComponentProps<typeof Radix.Item> & Needs & { icon?: LucideIcon; danger?: boolean };

export function MenuItem({ icon: Icon, danger, needs, children, ...props }: MenuItemProps) {
  if (!useCan(needs)) return null;
  return (
    <Radix.Item className={clsx("option", danger && "text-danger")} {...props}>
      {Icon && <Icon className={clsx(!danger && "text-muted")} />}
      {children}
    </Radix.Item>
  );
}

export const MenuSeparator = () => <Radix.Separator className="-mx-1.5 my-1.5 border-t" />;
