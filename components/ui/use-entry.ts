import { dequal } from "dequal";
import { useState } from "react";

/**
 * What a control shows for a value. It stays as the user left it for as long as the value is the one that it gave, so
 * that "1." is not redrawn as "1"; any other value, as after an undo, is read afresh.
 */
export function useEntry<Entry, Value>(value: Value, read: (value: Value) => Entry, onChange: (value: Value) => void) {
  const [left, setLeft] = useState<{ entry: Entry; value: Value }>();
  function enter(entry: Entry, next: Value) {
    setLeft({ entry, value: next });
    onChange(next);
  }
  return [left && dequal(left.value, value) ? left.entry : read(value), enter] as const;
}
