import { parseArgs } from "node:util";
import { z } from "zod";
import { InputError, parseInput } from "@/lib/model/errors";

export interface Command {
  /** What follows `portrait`: one word or two. */
  name: string;
  summary: string;
  usage: string;
  help: string;
  run(args: string[]): Promise<void>;
}

interface Declaration<Shape extends z.ZodRawShape> {
  name: string;
  summary: string;
  details?: string;
  /** The fields that are given by position, in order. The others are options: `idColumn` is `--id-column`. */
  positionals?: (keyof Shape & string)[];
  /** Each field's description is its help. One that starts with a word in capitals and a colon takes such a value. */
  fields: Shape;
  /** The options that may be given more than once. */
  repeatable?: (keyof Shape & string)[];
  run(input: z.output<z.ZodObject<Shape>>): Promise<void>;
}

/** The command line is at fault, and nothing has been done. */
export class UsageError extends Error {}

/** An option without a value. */
export const flag = (help: string) => z.boolean().default(false).describe(help);

export const kebab = (field: string) => field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export function inColumns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function defineCommand<Shape extends z.ZodRawShape>(declared: Declaration<Shape>): Command {
  const { name, summary, details, positionals = [], repeatable = [] } = declared;
  const fields = Object.entries(declared.fields).map(([field, schema]) => {
    const [, value, help = ""] =
      /^(?:([A-Z:=*/|]+): )?(.*)/s.exec(z.globalRegistry.get(schema)?.description ?? "") ?? [];
    const isPositional = positionals.includes(field);
    const label = isPositional ? kebab(field).toUpperCase() : `--${kebab(field)}`;
    return { field, value, help, label, isPositional, isRequired: !z.safeParse(schema, undefined).success };
  });
  const options = fields.filter(({ isPositional }) => !isPositional);
  const spelt = ({ label, value }: (typeof fields)[number]) => (value ? `${label} ${value}` : label);
  const usage = [
    name,
    ...fields.flatMap((field) => {
      if (field.isRequired) return spelt(field);
      return field.isPositional ? `[${field.label}]` : [];
    }),
  ].join(" ");

  function read(args: string[]) {
    const types = options.map(({ field, value }) => [
      kebab(field),
      { type: value ? "string" : "boolean", multiple: repeatable.includes(field) },
    ]);
    const given = parseArgs({ args, allowPositionals: true, options: Object.fromEntries(types) });
    const extra = given.positionals[positionals.length];
    if (extra !== undefined) throw new Error(`Unexpected argument '${extra}'`);
    const values: Record<string, unknown> = given.values;
    const entries = fields.map(({ field, label, isPositional, isRequired }) => {
      const value = isPositional ? given.positionals[positionals.indexOf(field)] : values[kebab(field)];
      if (isRequired && value === undefined) throw new Error(`${label} is missing`);
      return [field, value];
    });
    return parseInput(z.object(declared.fields), Object.fromEntries(entries));
  }

  /** Calls a faulty field what the command line calls it. */
  function relabel(error: unknown): unknown {
    if (!(error instanceof InputError)) return error;
    const labelOf = (step: string | number) => fields.find(({ field }) => field === step)?.label ?? step;
    return new InputError(error.problems.map(({ path, message }) => ({ path: path.map(labelOf), message })));
  }

  function readOrRefuse(args: string[]) {
    try {
      return read(args);
    } catch (error) {
      const [cause] = String(Object(relabel(error)).message).split(/\. To specify|\n/);
      throw new UsageError(`${cause?.replace(/\.$/, "")}. See portrait ${name} --help.`);
    }
  }

  const table = fields.length > 0 && inColumns(fields.map((field) => [spelt(field), field.help]));
  return {
    name,
    summary,
    usage,
    help: [`Usage: portrait ${usage}`, `${summary}.`, details, table].filter(Boolean).join("\n\n"),
    run: async (args) =>
      declared.run(readOrRefuse(args)).catch((error) => {
        throw relabel(error);
      }),
  };
}
