import { type DestinationStream, type Logger, pino, stdSerializers, stdTimeFunctions } from "pino";
import type { Config } from "./config";

/** Other fields are left out: PostgreSQL's errors quote whole rows in theirs, and a mail server's the recipients. */
function describeError(error: unknown) {
  if (!(error instanceof Error)) return { message: String(error) };
  const { type, message, stack, code } = stdSerializers.err(error);
  return { type, message, code, stack };
}

/** One JSON object a line, on standard output unless a destination is given. */
export const openLog = (level: string, destination?: DestinationStream): Logger =>
  pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination,
  );

/** Where the few lines go that tell a person how starting and stopping go. */
export const announcer = ({ logOnly }: Config, log: Logger): ((line: string) => void) =>
  // Whatever the level, since the set-up link is among them.
  logOnly ? (line) => log.child({}, { level: "info" }).info(line) : console.log;
