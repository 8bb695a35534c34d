/** The `options` argument: "loss=price; fix=kappa,theta; kappa<10", or the same as a two-column range. */
import { type Cell, describeCell, isBlank, isBlankOrZero, numberIn } from "../../common/cells.js";
import { withDecimalPoints, writtenNumberIn } from "../../common/decimal-commas.js";
import { badInput, type TclError } from "../../common/errors.js";
import { foldName, nearestName, quoted } from "../../common/names.js";
import { type Argument, rowsOf } from "./argument.js";

export interface Inequality {
  readonly name: string;
  readonly side: "min" | "max";
  readonly value: number;
}

/** An unknown name that is shorter than this, and is given a number, is probably a model's parameter. */
const LONGEST_PARAMETER_NAME = 12;

const HOW_TO_FIX =
  'To hold a parameter at a value, give it in the model, as in "Heston(kappa=2)", and add fix=kappa.';

function inequalitiesIn(text: string): Inequality[] {
  const parts = withDecimalPoints(text, "options")
    .split(/(<=?|>=?|≤|≥)/)
    .map((part) => part.trim());
  const found: Inequality[] = [];
  for (let i = 1; i < parts.length; i += 2) {
    const [left, right] = [numberIn(parts[i - 1]), numberIn(parts[i + 1])];
    const value = left ?? right;
    const name = left === undefined ? parts[i - 1] : parts[i + 1];
    if (value === undefined || name === "" || (left !== undefined && right !== undefined)) {
      throw badInput(`options: ${quoted(text.trim())} is not a bound. Write one as kappa<10 or 0.5<G<20.`);
    }
    const isLess = /[<≤]/.test(parts[i]);
    found.push({ name, side: isLess === (left === undefined) ? "max" : "min", value });
  }
  return found;
}

/** A bound that opens its clause, as in "0,5<G". Four digits after a comma and a space are a date's year. */
const OPENING_BOUND =
  /((?:^|[;\r\n]|,\s(?!\s*\d{4}))\s*[+\u2212-]?)(\d+,\d+(?:e[+-]?\d+)?)(?=[\s%]*[<>≤≥])/gi;

/** In "kappa<1,5,2<G", either comma could be the one that ends the clause. */
const RUN_TOGETHER = /[=<>≤≥]\s*[+\u2212-]?\d+,\d+,\d+(e[+-]?\d+)?[\s%]*[<>≤≥]/i;

/** Semicolons and line breaks end a clause. So does a comma, where the text after it has its own = or <. */
function clausesIn(text: string): string[] {
  if (RUN_TOGETHER.test(text))
    throw badInput(
      `options: the commas in ${quoted(text.trim())} can be read in two ways. Put semicolons between options.`,
    );
  return text
    .replace(
      OPENING_BOUND,
      (_, before: string, bound: string) => before + withDecimalPoints(bound, "options"),
    )
    .split(/[;\r\n]|,(?=[^,;]*[=<>≤≥])/)
    .filter((clause) => clause.trim() !== "");
}

/** These may be given more than once, and their values are joined. */
const LISTS = ["fix", "free", "event"];

export class Options {
  readonly inequalities: Inequality[] = [];
  private readonly settings = new Map<string, Cell>();

  /** `known` are the names that the function takes; "bounds" among them admits inequalities. */
  constructor(
    argument: Argument,
    private readonly known: readonly string[],
    private readonly argumentName: string = "options",
  ) {
    for (const [first, second = null, ...rest] of rowsOf(argument)) {
      if (isBlankOrZero(first) && isBlankOrZero(second)) continue;
      if (typeof first !== "string")
        throw this.error(
          `expected an option's name, but found ${describeCell(first)}. Write options as text, such as "${known[0]}=…".`,
        );
      if (/[<>≤≥]=?\s*$/.test(first)) this.addClause(`${first}${isBlank(second) ? 0 : String(second)}`);
      else if (/[=<>≤≥]/.test(first)) this.addTexts([first, second, ...rest]);
      else if (typeof second === "string" && /^\s*[<>≤≥]/.test(second)) this.addClause(first + second);
      else this.add(first, second);
    }
  }

  /** Undefined where the option is absent, blank or 0. */
  cell(name: string): Cell | undefined {
    const cell = this.settings.get(name);
    return isBlankOrZero(cell) ? undefined : cell;
  }

  choice<Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    const cell = this.cell(name);
    if (cell === undefined) return undefined;
    const fold = (word: string): string => foldName(word).replaceAll("-", "");
    const word = words.find((candidate) => typeof cell === "string" && fold(candidate) === fold(cell));
    return word ?? this.reject(name, `one of ${words.join(", ")}`);
  }

  /** On or off, or one other word where there is a third choice. */
  flag<Word extends string = never>(name: string, other?: Word): boolean | NoInfer<Word> | undefined {
    if (!this.settings.has(name)) return undefined;
    const word = foldName(String(this.cell(name) ?? false));
    if (word === other) return other;
    if (["true", "on", "yes", "1"].includes(word)) return true;
    return ["false", "off", "no", "0"].includes(word)
      ? false
      : this.reject(name, `on or off (true or false)${other ? `, or ${other}` : ""}`);
  }

  /** In a range, a blank counts as 0. */
  number(name: string, min: number, max: number): number | undefined {
    if (!this.settings.has(name)) return undefined;
    const value = writtenNumberIn(this.cell(name) ?? 0, this.argumentName);
    return value !== undefined && value >= min && value <= max
      ? value
      : this.reject(name, `a number from ${min} to ${max}`);
  }

  whole(name: string, min: number, max: number): number | undefined {
    const value = this.number(name, min, max);
    return value === undefined || Number.isInteger(value) ? value : this.reject(name, "a whole number");
  }

  list(name: string): string[] {
    const cell = this.cell(name) ?? "";
    return typeof cell === "string"
      ? cell.split(/[,\s]+/).filter(Boolean)
      : this.reject(name, "names separated by commas");
  }

  private error(text: string): TclError {
    return badInput(`${this.argumentName}: ${text}`);
  }

  private reject(name: string, wanted: string): never {
    throw this.error(`${name} must be ${wanted}, but it is ${describeCell(this.settings.get(name))}.`);
  }

  private addTexts(cells: readonly Cell[]): void {
    for (const cell of cells)
      if (!isBlankOrZero(cell)) for (const clause of clausesIn(String(cell))) this.addClause(clause);
  }

  private addClause(clause: string): void {
    if (/[<>≤≥]/.test(clause)) {
      if (!this.known.includes("bounds"))
        throw this.error(`${quoted(clause.trim())} is a bound, which only a fit takes.`);
      this.inequalities.push(...inequalitiesIn(clause));
      return;
    }
    const [name, ...value] = clause.split("=");
    this.add(name, value.join("=").trim(), true);
  }

  private unknownOption(spelling: string, value: Cell): TclError {
    const unknown = `there is no option ${quoted(spelling.trim())}`;
    const guess = `Did you mean ${nearestName(spelling, this.known)}?`;
    const isNumber = numberIn(String(value).replace(",", ".")) !== undefined;
    return this.known.includes("fix") && isNumber && spelling.trim().length < LONGEST_PARAMETER_NAME
      ? this.error(`${unknown}. ${guess} ${HOW_TO_FIX}`)
      : this.error(`${unknown} here. ${guess} Write name=value, with semicolons between.`);
  }

  private add(spelling: string, value: Cell, needsValue: boolean = false): void {
    const name = this.known.find((candidate) => foldName(candidate) === foldName(spelling));
    if (!name) throw this.unknownOption(spelling, value);
    if (name === "fix" && String(value).includes("="))
      throw this.error(`fix takes only names. ${HOW_TO_FIX}`);
    if (needsValue && value === "") throw this.error(`${name} has no value. Write ${name}=….`);
    if (name === "bounds") return this.addTexts([value]);
    const earlier = this.settings.get(name);
    if (earlier !== undefined && !LISTS.includes(name)) throw this.error(`${name} is given twice. Keep one.`);
    this.settings.set(
      name,
      isBlankOrZero(earlier) ? value : isBlankOrZero(value) ? earlier! : `${earlier},${value}`,
    );
  }
}
