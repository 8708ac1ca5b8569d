/** Texts that a careless page, query, spreadsheet, mail or log would take for something else. */
export const AWKWARD_TEXTS = [
  '<img src=x onerror="document.title=1"><b>bold</b>',
  "</script><script>document.title=1</script>",
  "Robert'); DELETE FROM profiles; --",
  "100% _of_ \\ $1 & more#",
  "=SUM(1,2)",
  "@A1+1;-2",
  "first\r\nBcc: other@example.com\r\nX-Added: 1\r\n\r\nlast",
  '", "added": "1',
  // biome-ignore lint/suspicious/noTemplateCurlyInString: Portrait's own placeholder
  "${profileProperty::nbOfVisits}",
  "script::1+1",
];
