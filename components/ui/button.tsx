"use client";

import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import Link from "next/link";
import type { ComponentProps } from "react";
import { type Needs, useCan } from "./access";
import { Tooltip } from "./tooltip";

const VARIANTS = {
  primary: "bg-accent text-on-accent hover:bg-accent-strong",
  secondary: "border border-line-strong bg-surface text-ink hover:bg-subtle aria-pressed:bg-accent-soft",
  danger: "bg-danger text-surface hover:opacity-90",
  /** The grey word of a sentence that can be changed. */
  soft: "bg-subtle text-ink hover:bg-line",
  ghost: "text-ink-soft hover:bg-line/60 hover:text-ink",
  /** Teal text, as in "+ Condition". */
  link: "text-accent hover:bg-accent-soft",
};

const SIZES = { md: "h-8.5 rounded-lg px-3", sm: "h-7 rounded-md px-2" };
const SQUARE_SIZES = { md: "size-8.5 rounded-lg", sm: "size-7 rounded-md" };
const BASE =
  "inline-flex shrink-0 items-center justify-center gap-1.5 whitespace-nowrap font-medium text-sm disabled:pointer-events-none disabled:opacity-50";

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  icon?: LucideIcon;
}

export const buttonClass = ({ variant = "secondary", size = "md" }: Look = {}) =>
  clsx(BASE, VARIANTS[variant], SIZES[size]);

export type ButtonProps = ComponentProps<"button"> & Look & Needs & { busy?: boolean };

export function Button(props: ButtonProps) {
  const { variant, size, icon: Icon, busy, disabled, needs, className, children, ...button } = props;
  if (!useCan(needs)) return null;
  return (
    <button
      type="button"
      className={clsx(buttonClass({ variant, size }), className)}
      disabled={disabled || busy}
      {...button}
    >
      {busy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function ButtonLink(props: ComponentProps<typeof Link> & Look & Needs) {
  const { variant, size, icon: Icon, needs, className, children, ...link } = props;
  if (!useCan(needs)) return null;
  return (
    <Link className={clsx(buttonClass({ variant, size }), className)} {...link}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}

type IconButtonProps = ComponentProps<"button"> & Look & Needs & { icon: LucideIcon; label: string };

export function IconButton({
  variant = "ghost",
  size = "sm",
  icon: Icon,
  label,
  needs,
  className,
  ...props
}: IconButtonProps) {
  if (!useCan(needs)) return null;
  return (
    <Tooltip text={label}>
      <button
        type="button"
        aria-label={label}
        className={clsx(BASE, VARIANTS[variant], SQUARE_SIZES[size], className)}
        {...props}
      >
        <Icon />
      </button>
    </Tooltip>
  );
}
