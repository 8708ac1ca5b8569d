import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { InputError, messageOf } from "@/lib/model/errors";
import { fold, foldTable } from "./fold";

// A pattern is rewritten into the small dialect that RE2 and PostgreSQL read alike: literal characters, explicit
// ranges, plain groups and counts. Case and accents are folded here, so neither engine has to ignore case.

const MAX_PATTERN_LENGTH = 500;
const MAX_REPEAT = 255;
/** The number of characters a pattern may stand for once its counts are written out. */
const MAX_COST = 1000;

type Range = readonly [from: number, to: number];

const SETS: Record<"digit" | "space" | "word", Range[]> = {
  digit: [[48, 57]],
  space: [
    [9, 13],
    [32, 32],
  ],
  word: [
    [48, 57],
    [65, 90],
    [95, 95],
    [97, 122],
  ],
};

const refuse = (reason: string) => InputError.at([], `The pattern cannot be used: ${reason}`);

function literal(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  if (codePoint === 0 || !character.isWellFormed()) throw refuse("it names a character that no text can hold");
  return /[!-/:-@[-^`{-~]/.test(character) ? `\\${character}` : character;
}

function complement(ranges: Range[]): Range[] {
  const starts = [1, ...ranges.map(([, to]) => to + 1)];
  return starts.map((start, index) => [start, (ranges[index]?.[0] ?? 0x110000) - 1]);
}

/** A range together with what its characters fold to. */
function foldedRange(from: number, to: number): Range[] {
  const inRange = (character: string) =>
    (character.codePointAt(0) ?? 0) >= from && (character.codePointAt(0) ?? 0) <= to;
  const folded = [...foldTable()].flatMap(([character, plain]) => (inRange(character) ? [plain] : []));
  const singles = [...new Set(folded)].filter((plain) => [...plain].length === 1 && !inRange(plain));
  return [[from, to], ...singles.map((plain): Range => [plain.codePointAt(0) ?? 0, plain.codePointAt(0) ?? 0])];
}

function rangesOf(node: AST.CharacterClassElement | AST.EscapeCharacterSet | AST.UnicodePropertyCharacterSet): Range[] {
  if (node.type === "Character") return foldedRange(node.value, node.value);
  if (node.type === "CharacterClassRange") return foldedRange(node.min.value, node.max.value);
  if (node.type !== "CharacterSet" || node.kind === "property") throw refuse(`${node.raw} is not supported`);
  return node.negate ? complement(SETS[node.kind]) : SETS[node.kind];
}

interface Piece {
  source: string;
  cost: number;
}

function characterClass(ranges: Range[], negate: boolean): Piece {
  if (ranges.length === 0) throw refuse("it has empty square brackets");
  const members = ranges.map(([from, to]) => (from === to ? literal(from) : `${literal(from)}-${literal(to)}`));
  return { source: `[${negate ? "^" : ""}${members.join("")}]`, cost: 1 };
}

const joined = (pieces: Piece[], separator: string): Piece => ({
  source: pieces.map(({ source }) => source).join(separator),
  cost: pieces.reduce((sum, { cost }) => sum + cost, 0),
});

function group(alternatives: AST.Alternative[]): Piece {
  const { source, cost } = joined(
    alternatives.map(({ elements }) => joined(elements.map(rewrite), "")),
    "|",
  );
  return { source: `(?:${source})`, cost: Math.max(cost, 1) };
}

function rewrite(node: AST.Element): Piece {
  switch (node.type) {
    case "Character": {
      const folded = [...fold(String.fromCodePoint(node.value))];
      return { source: folded.map((character) => literal(character.codePointAt(0) ?? 0)).join(""), cost: 1 };
    }
    case "CharacterClass":
      return characterClass(node.elements.flatMap(rangesOf), node.negate);
    case "CharacterSet":
      return node.kind === "any" ? { source: ".", cost: 1 } : characterClass(rangesOf(node), false);
    case "Group":
    case "CapturingGroup":
      return group(node.alternatives);
    case "Quantifier": {
      const most = node.max === Infinity ? node.min + 1 : node.max;
      if (most > MAX_REPEAT) throw refuse(`a count is over ${MAX_REPEAT}`);
      const { source, cost } = rewrite(node.element);
      return {
        source: `(?:${source}){${node.min},${node.max === Infinity ? "" : node.max}}`,
        cost: cost * (most || 1),
      };
    }
    case "Assertion":
      if (node.kind === "start" || node.kind === "end") return { source: node.raw, cost: 1 };
      throw refuse("look-around and word boundaries are not supported");
    default:
      throw refuse("back-references are not supported");
  }
}

function parse(pattern: string): AST.Pattern {
  // Strict syntax refuses needless escapes such as \@, which people write all the time.
  const strict = pattern.replace(/\\([!-/:-@[-`{-~ ])/g, (_, mark: string) => `\\x${mark.charCodeAt(0).toString(16)}`);
  try {
    return new RegExpParser({ ecmaVersion: 2022 }).parsePattern(strict, 0, strict.length, { unicode: true });
  } catch (error) {
    throw refuse(messageOf(error).split(": ").at(-1)?.toLowerCase() ?? "");
  }
}

/** The pattern as both executors run it: against a whole folded value, with the dot matching line breaks too. */
export function portablePattern(pattern: string): string {
  if (pattern.length > MAX_PATTERN_LENGTH) throw refuse(`it is longer than ${MAX_PATTERN_LENGTH} characters`);
  const { source, cost } = group(parse(pattern.normalize("NFC")).alternatives);
  if (cost > MAX_COST) throw refuse("its counts make it too large");
  return `^${source}$`;
}
