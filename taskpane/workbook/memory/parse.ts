// The part of Excel's formula language that the pane writes.

import type { Cell } from "../../../src/common/cells.js";
import { CellError } from "../cell-error.js";
import { COMPARISONS } from "./compare.js";

export type Expression =
  | { readonly kind: "constant"; readonly value: Cell }
  | { readonly kind: "reference"; readonly text: string }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly (Expression | undefined)[] }
  | {
      readonly kind: "operation";
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    };

const TEXT = /"(?:[^"]|"")*"/;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/;
const FUNCTION = /[a-z][\w.]*\(/;
const REFERENCE = /(?:'(?:[^']|'')+'!|[\w.]+!)?[$a-z][$\w]*(?::[$\w]+)?#?/;
const TOKEN = new RegExp(
  [TEXT, NUMBER, FUNCTION, REFERENCE, /<>|[<>]=|\S/].map(({ source }) => source).join("|"),
  "gi",
);

/** Loosest first. As in Excel, each groups from the left, and a sign binds tighter than ^. */
const PRECEDENCE = [Object.keys(COMPARISONS), ["&"], ["+", "-"], ["*", "/"], ["^"]];

const constant = (value: Cell): Expression => ({ kind: "constant", value });
const isWhole = (pattern: RegExp, token: string): boolean =>
  new RegExp(`^(?:${pattern.source})$`, "i").test(token);

export function parseFormula(formula: string): Expression {
  const tokens: string[] = formula.slice(1).match(TOKEN) ?? [];
  const take = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens[0]) ? tokens.shift() : undefined;

  function fail(token: string | undefined): never {
    throw new CellError(
      "#NAME?",
      token ? `The demo's sheet cannot read ${token} here.` : "The formula is unfinished.",
    );
  }

  function operations(level: number = 0): Expression {
    if (level === PRECEDENCE.length) return signed();
    let left = operations(level + 1);
    for (let operator; (operator = take(...PRECEDENCE[level]));) {
      left = { kind: "operation", operator, left, right: operations(level + 1) };
    }
    return left;
  }

  function signed(): Expression {
    const sign = take("+", "-");
    if (sign) return { kind: "operation", operator: sign, left: constant(0), right: signed() };
    const left = operand();
    return take("%") ? { kind: "operation", operator: "/", left, right: constant(100) } : left;
  }

  function closed<Inner>(inner: Inner): Inner {
    return take(")") ? inner : fail(tokens[0]);
  }

  function argumentList(): (Expression | undefined)[] {
    const args = [];
    do args.push([",", ")"].includes(tokens[0]) ? undefined : operations());
    while (take(","));
    return args;
  }

  function operand(): Expression {
    const token = tokens.shift() ?? fail(undefined);
    if (token === "(") return closed(operations());
    if (isWhole(TEXT, token)) return constant(token.slice(1, -1).replaceAll('""', '"'));
    if (isWhole(NUMBER, token)) return constant(Number(token));
    if (isWhole(FUNCTION, token))
      return { kind: "call", name: token.slice(0, -1).toUpperCase(), args: closed(argumentList()) };
    return isWhole(REFERENCE, token) ? { kind: "reference", text: token } : fail(token);
  }

  const expression = operations();
  return tokens.length === 0 ? expression : fail(tokens[0]);
}
