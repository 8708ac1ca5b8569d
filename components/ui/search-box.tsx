"use client";

import clsx from "clsx";
import { Search } from "lucide-react";
import { useEffect, useRef, useState } from "react";

const PAUSE_MS = 200;

interface SearchBoxProps {
  label: string;
  placeholder?: string;
  value: string;
  /** Called when typing pauses. */
  onChange(value: string): void;
  className?: string;
}

export function SearchBox({
  label,
  placeholder = label,
  value,
  onChange,
  className = "w-full sm:w-72",
}: SearchBoxProps) {
  const [typed, setTyped] = useState(value);
  const reported = useRef(value);
  const timer = useRef<number>(undefined);

  useEffect(() => {
    // The echo of what was reported must not overwrite what has been typed since.
    if (value !== reported.current) setTyped(value);
    reported.current = value;
  }, [value]);
  useEffect(() => () => clearTimeout(timer.current), []);

  function type(text: string) {
    setTyped(text);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => {
      reported.current = text;
      onChange(text);
    }, PAUSE_MS);
  }

  return (
    <span className={clsx("relative flex items-center", className)}>
      <Search className="pointer-events-none absolute left-2.5 text-ink-soft" />
      <input
        type="search"
        aria-label={label}
        placeholder={placeholder}
        maxLength={255}
        className="control pl-8"
        value={typed}
        onChange={(event) => type(event.target.value)}
      />
    </span>
  );
}
