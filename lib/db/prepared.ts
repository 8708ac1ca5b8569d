/** Statements differ in text only by their shape, so this is reached only with very many shapes of condition. */
const MAX_PREPARED = 500;

const names = new Map<string, string>();

/** The name under which connections keep a statement parsed and planned; undefined when there is room for no more. */
export function preparedName(text: string): string | undefined {
  if (!names.has(text) && names.size < MAX_PREPARED) names.set(text, `portrait_${names.size}`);
  return names.get(text);
}
