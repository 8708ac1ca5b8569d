import Big from "big.js";
import { InputError } from "@/lib/model/errors";
import { isForbiddenKey, own, type Properties } from "@/lib/model/json";
import { asNumber, compareText, plainText } from "./values";

/** A `script::` expression, ready to run. It can only read its variables and compute: no calls, no assignments. */
export type Script = (variables: Properties) => unknown;

export const SCRIPT_PREFIX = "script::";

const MAX_SCRIPT_LENGTH = 1000;
const MAX_SCRIPT_DEPTH = 30;
const MAX_TEXT_LENGTH = 100_000;

const TOKEN = /\s*(\d+(?:\.\d+)?|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\p{L}_$][\p{L}\d_$]*|\.\?|[<>=!]=|&&|\|\||\S)/gsu;
const NAME = /^[\p{L}_$]/u;
const LITERALS = new Map<string, unknown>([
  ["null", null],
  ["true", true],
  ["false", false],
]);

type Operation = (left: unknown, right: unknown) => unknown;

/** Decimal, so that a running total of prices stays exact. Null and anything else that is no number give null. */
const arithmetic =
  (compute: (left: Big, right: Big) => Big | undefined): Operation =>
  (left, right) => {
    const [a, b] = [asNumber(left), asNumber(right)];
    const result = a === undefined || b === undefined ? undefined : compute(new Big(a), new Big(b))?.toNumber();
    return Number.isFinite(result) ? result : null;
  };

const add = arithmetic((a, b) => a.plus(b));
const subtract = arithmetic((a, b) => a.minus(b));

function plus(left: unknown, right: unknown): unknown {
  if (typeof left !== "string" && typeof right !== "string") return add(left, right);
  const [a, b] = [plainText(left), plainText(right)];
  return a === undefined || b === undefined || a.length + b.length > MAX_TEXT_LENGTH ? null : a + b;
}

/** NaN, which fails every comparison, when the two have no order. */
function order(left: unknown, right: unknown): number {
  if (typeof left === "string" && typeof right === "string") return compareText(left, right);
  return (asNumber(left) ?? Number.NaN) - (asNumber(right) ?? Number.NaN);
}

const isEqual: Operation = (left, right) => left === right || order(left, right) === 0;

/** From the loosest binding to the tightest. Nothing has an effect, so `&&` and `||` need not stop early. */
const LEVELS: Record<string, Operation>[] = [
  { "||": (a, b) => Boolean(a || b) },
  { "&&": (a, b) => Boolean(a && b) },
  { "==": isEqual, "!=": (a, b) => !isEqual(a, b) },
  {
    "<": (a, b) => order(a, b) < 0,
    "<=": (a, b) => order(a, b) <= 0,
    ">": (a, b) => order(a, b) > 0,
    ">=": (a, b) => order(a, b) >= 0,
  },
  { "+": plus, "-": subtract },
  {
    "*": arithmetic((a, b) => a.times(b)),
    "/": arithmetic((a, b) => (b.eq(0) ? undefined : a.div(b))),
    "%": arithmetic((a, b) => (b.eq(0) ? undefined : a.mod(b))),
  },
];

const refuse = (reason: string) => InputError.at([], `The script cannot be used: ${reason}`);
const isQuoted = (token: string) => token.length > 1 && /^['"]/.test(token);
const unquote = (token: string) => token.slice(1, -1).replace(/\\(.)/gs, "$1");

class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: string[],
    private readonly variables: readonly string[],
  ) {}

  whole(): Script {
    const script = this.expression();
    if (this.position < this.tokens.length) throw this.unexpected(this.next());
    return script;
  }

  private expression(): Script {
    const test = this.binary(0);
    if (!this.accept("?")) return test;
    const whenTrue = this.nested(() => this.expression());
    this.expect(":");
    const whenFalse = this.nested(() => this.expression());
    return (scope) => (test(scope) ? whenTrue(scope) : whenFalse(scope));
  }

  private binary(level: number): Script {
    const operations = LEVELS[level];
    if (!operations) return this.unary();
    let script = this.binary(level + 1);
    for (;;) {
      const operation = Object.entries(operations).find(([symbol]) => this.accept(symbol))?.[1];
      if (!operation) return script;
      const [left, right] = [script, this.binary(level + 1)];
      script = (scope) => operation(left(scope), right(scope));
    }
  }

  private unary(): Script {
    const sign = ["!", "-"].find((symbol) => this.accept(symbol));
    if (!sign) return this.primary();
    const operand = this.nested(() => this.unary());
    return sign === "!" ? (scope) => !operand(scope) : (scope) => subtract(0, operand(scope));
  }

  private primary(): Script {
    const token = this.next();
    if (token === "(") {
      const inner = this.nested(() => this.expression());
      this.expect(")");
      return inner;
    }
    if (NAME.test(token) && !LITERALS.has(token)) return this.variable(token);
    const value = isQuoted(token) ? unquote(token) : (asNumber(token) ?? LITERALS.get(token));
    if (value === undefined) throw this.unexpected(token);
    return () => value;
  }

  private variable(name: string): Script {
    if (!this.variables.includes(name)) throw refuse(`"${name}" is not one of ${this.variables.join(", ")}`);
    const keys = [name];
    for (let key = this.key(); key !== undefined; key = this.key()) {
      if (isForbiddenKey(key)) throw refuse(`"${key}" is reserved`);
      keys.push(key);
    }
    return (scope) => keys.reduce<unknown>(own, scope) ?? null;
  }

  private key(): string | undefined {
    if (this.accept(".") || this.accept(".?")) {
      const name = this.next();
      if (!NAME.test(name)) throw this.unexpected(name);
      return name;
    }
    if (!this.accept("[")) return undefined;
    const quoted = this.next();
    if (!isQuoted(quoted)) throw this.unexpected(quoted);
    this.expect("]");
    return unquote(quoted);
  }

  private nested(parse: () => Script): Script {
    if (++this.depth > MAX_SCRIPT_DEPTH) throw refuse(`it is nested more than ${MAX_SCRIPT_DEPTH} levels deep`);
    const script = parse();
    this.depth--;
    return script;
  }

  private next = () => this.tokens[this.position++] ?? "";

  private accept(symbol: string): boolean {
    if (this.tokens[this.position] !== symbol) return false;
    this.position++;
    return true;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(this.next());
  }

  private unexpected(token: string): InputError {
    if (token === "(") return refuse("calls are not supported");
    return refuse(token === "" ? "it ends too early" : `"${token}" was not expected`);
  }
}

export function parseScript(source: string, variables: readonly string[]): Script {
  if (source.length > MAX_SCRIPT_LENGTH) throw refuse(`it is longer than ${MAX_SCRIPT_LENGTH} characters`);
  const tokens = [...source.matchAll(TOKEN)].map(([, token = ""]) => token);
  return new Parser(tokens, variables).whole();
}
