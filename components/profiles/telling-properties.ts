import { type PropertyInfo, stepsOf, type Vocabulary } from "@/lib/conditions/vocabulary";

/** Shown elsewhere: in a person's name, or in the figures about their visits. */
const SHOWN_ELSEWHERE = /^(first|last|full)?name$|^email(address)?$|visits?$|^pageViewCount$/i;

/** The properties that someone has a value for. */
export const heldProperties = ({ properties }: Vocabulary): PropertyInfo[] =>
  properties.profile.filter(({ path, fill }) => fill && stepsOf(path)[0] === "properties");

/** Those that tell most about people at a glance: the best filled first, then the declared, then the wordy. */
export function tellingProperties(vocabulary: Vocabulary): PropertyInfo[] {
  const worth = ({ fill = 0, declaredAs, type }: PropertyInfo) =>
    Math.round(fill * 4) + (declaredAs ? 0.5 : 0) + (type === "text" ? 0.25 : 0);
  return heldProperties(vocabulary)
    .filter(({ path, type }) => !SHOWN_ELSEWHERE.test(String(stepsOf(path)[1])) && type !== "entries")
    .toSorted((a, b) => worth(b) - worth(a));
}
