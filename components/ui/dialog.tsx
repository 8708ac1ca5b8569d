"use client";

import { useMutation } from "@tanstack/react-query";
import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ComponentProps, createContext, type ReactNode, use, useId, useLayoutEffect, useState } from "react";
import { problemAt } from "@/components/api/client";
import { Button, IconButton } from "./button";
import { Field } from "./field";
import { Notice } from "./states";

const WIDTHS = { md: "max-w-md", lg: "max-w-2xl", xl: "max-w-4xl" };

interface ModalProps {
  onClose(): void;
  className: string;
  children: ReactNode;
}

/** A bare modal layer, open while it is rendered. Its children must hold a `ModalTitle`. */
export function Modal({ onClose, className, children }: ModalProps) {
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-50 bg-backdrop" />
        <Radix.Content
          aria-describedby={undefined}
          className={clsx("fixed z-50", className)}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export const ModalTitle = Radix.Title;
export const CENTRED_MODAL = "floating inset-x-0 top-[10dvh] mx-auto flex max-h-[82dvh] w-[calc(100%-2rem)] flex-col";

interface DialogProps {
  title: string;
  description?: ReactNode;
  onClose(): void;
  size?: keyof typeof WIDTHS;
  footer?: ReactNode;
  children?: ReactNode;
}

/** Open while it is rendered, so its state starts afresh each time: `{open && <Dialog … />}`. */
export function Dialog({ title, description, onClose, size = "md", footer, children }: DialogProps) {
  return (
    <Modal onClose={onClose} className={clsx(CENTRED_MODAL, WIDTHS[size])}>
      <div className="px-5 pt-4 pr-12 pb-3">
        <ModalTitle className="wrap-anywhere font-semibold text-base">{title}</ModalTitle>
        {description && <p className="mt-1 text-muted">{description}</p>}
      </div>
      {children && (
        <div className="flex flex-col gap-3.5 overflow-y-auto px-5 pt-1 pb-5 *:shrink-0 empty:hidden">{children}</div>
      )}
      {footer && <div className="flex flex-wrap justify-end gap-2.5 border-t px-5 py-3">{footer}</div>}
      <IconButton icon={X} label="Close" onClick={onClose} className="absolute top-3.5 right-3.5" />
    </Modal>
  );
}

const FailureContext = createContext<{ error: Error | null; onShown?(error: Error): void }>({ error: null });

/** A field of a `ConfirmDialog`. What the server says about `name` stands beside it, in place of the dialog's notice. */
export function DialogField({ name, ...field }: ComponentProps<typeof Field> & { name: string }) {
  const { error, onShown } = use(FailureContext);
  const problem = problemAt(error, name);
  useLayoutEffect(() => {
    if (error && problem) onShown?.(error);
  }, [error, problem, onShown]);
  return <Field {...field} error={problem} />;
}

interface ConfirmDialogProps extends Omit<DialogProps, "footer"> {
  confirmLabel: string;
  /** The dialog closes when this succeeds, and shows the error when it fails. */
  onConfirm(): unknown;
  danger?: boolean;
  disabled?: boolean;
}

/** A question or a small form: its children may be fields, and Enter in one of them confirms. */
export function ConfirmDialog({ confirmLabel, onConfirm, danger, disabled, children, ...dialog }: ConfirmDialogProps) {
  const form = useId();
  const [shownAtField, onShown] = useState<Error>();
  const confirm = useMutation({
    mutationFn: async () => onConfirm(),
    onSuccess: () => dialog.onClose(),
    meta: { showsError: true },
  });
  const footer = (
    <>
      <Button onClick={dialog.onClose}>Cancel</Button>
      <Button
        type="submit"
        form={form}
        variant={danger ? "danger" : "primary"}
        busy={confirm.isPending}
        disabled={disabled}
      >
        {confirmLabel}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} footer={footer}>
      <form
        id={form}
        className="flex flex-col gap-3.5 empty:-mb-5"
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          confirm.mutate();
        }}
      >
        <FailureContext value={{ error: confirm.error, onShown }}>{children}</FailureContext>
        {confirm.error && confirm.error !== shownAtField && <Notice tone="danger">{confirm.error.message}</Notice>}
      </form>
    </Dialog>
  );
}
