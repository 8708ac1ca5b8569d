import { json } from "@codemirror/lang-json";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import CodeMirror, { EditorView } from "@uiw/react-codemirror";
import { useMemo } from "react";

export interface CodeProps {
  label: string;
  value: string;
  onChange?(text: string): void;
  /** A CSS length. Unset, the editor grows with its text. */
  height?: string;
}

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--color-blue)" },
  { tag: tags.string, color: "var(--color-green)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--color-violet)" },
]);

const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-mono)", lineHeight: "1.6" },
  ".cm-content": { caretColor: "var(--color-ink)", padding: "8px 0" },
  ".cm-gutters": { background: "var(--color-canvas)", color: "var(--color-muted)", border: "none" },
});

const SETUP = {
  highlightActiveLine: false,
  highlightActiveLineGutter: false,
  drawSelection: false,
  autocompletion: false,
};

export default function JsonCode({ label, value, onChange, height }: CodeProps) {
  const extensions = useMemo(
    () => [
      json(),
      syntaxHighlighting(colours),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    ],
    [label],
  );
  return (
    <CodeMirror
      value={value}
      onChange={onChange}
      readOnly={!onChange}
      height={height}
      theme={theme}
      basicSetup={SETUP}
      indentWithTab={false}
      extensions={extensions}
    />
  );
}
