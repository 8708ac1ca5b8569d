"use client";

import clsx from "clsx";
import { FileUp } from "lucide-react";
import { type ReactNode, useState } from "react";
import { IconTile } from "@/components/ui/badge";
import { buttonClass } from "@/components/ui/button";

interface FileDropProps {
  accept: string;
  onFile(file: File): void;
  /** Says which files belong here. */
  children: ReactNode;
}

export function FileDrop({ accept, onFile, children }: FileDropProps) {
  const [isOver, setOver] = useState(false);
  return (
    <div
      className={clsx(
        "relative flex flex-col items-center rounded-xl border border-dashed px-4 py-12 text-center outline-accent outline-offset-2 has-focus-visible:outline-2",
        isOver ? "border-accent bg-accent-soft" : "border-line-strong bg-surface",
      )}
    >
      <IconTile icon={FileUp} tone="accent" size="lg" />
      <p className="mt-3.5 font-semibold">Drop a file here</p>
      <p className="mt-1 max-w-md text-balance text-muted">{children}</p>
      <span aria-hidden className={clsx("mt-4", buttonClass({ variant: "primary" }))}>
        Choose a file
      </span>
      {/* Stretched over the whole area, the browser's own control takes both clicks and drops. */}
      <input
        type="file"
        aria-label="Choose a file"
        title=""
        accept={accept}
        className="absolute inset-0 size-full cursor-pointer opacity-0"
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) onFile(file);
          target.value = "";
        }}
      />
    </div>
  );
}
