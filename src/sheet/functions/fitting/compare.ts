/** COMPARE, in three steps that take and give plain cells, so that the add-in can give each model a worker. */
import {
  type DieboldMarianoTest,
  dieboldMarianoTest,
  type Score,
  scoreModel,
} from "../../../calibration/compare.js";
import type { FitSettings } from "../../../calibration/settings.js";
import { byDate } from "../../../calibration/search/sample.js";
import { isoDate } from "../../../common/calendar.js";
import { describeCell, isBlankOrZero } from "../../../common/cells.js";
import { attempt, badInput, type ErrorCode, noAnswer, TclError } from "../../../common/errors.js";
import type { Quote } from "../../../market/quotes/chain.js";
import type { ModelType } from "../../../models/model.js";
import {
  formatModel,
  parameterNamed,
  parametersMatching,
  parseSpecification,
} from "../../../models/specification.js";
import { type Argument, type Result, type ResultCell, rowsOf } from "../../arguments/argument.js";
import { COMPARE_OPTIONS } from "../../arguments/option-names.js";
import { scoreCell } from "./calibrate.js";
import {
  chainFrom,
  dateFrom,
  fitSettingsFrom,
  optionsAmong,
  type QuoteArguments,
  refuseIfDoubted,
} from "../../arguments/fit-arguments.js";
import { holdsBlock, modelFrom, RANKING_HEADER } from "../../arguments/model-argument.js";
import { Options } from "../../arguments/options.js";

const VIEWS = ["ranking", "dm", "pairs"] as const;
const MOST_MODELS = 200;
const FEWEST_DATES = 3;

/** One model's outcome, as JSON carries it between workers. */
export type ScoreOrFailure = Score | { readonly code: ErrorCode; readonly message: string };

/** A cell may list several models, with commas or semicolons outside their brackets. */
function modelTexts(models: Argument): string[] {
  const rows = rowsOf(models);
  if (rows.length > 1 && rows[0].length > 1 && holdsBlock(rows)) return [formatModel(modelFrom(rows))];
  const texts = rows.flat().flatMap((cell) => {
    if (isBlankOrZero(cell)) return [];
    return typeof cell === "string" ? (cell.match(/(?:[^,;\n(]|\([^)]*\)?)+/g) ?? []) : [describeCell(cell)];
  });
  const named = texts.map((text) => text.trim()).filter((text) => !/^(models?)?$/i.test(text));
  if (named.length === 0)
    throw badInput('models: none is named. Give a range of names, or text such as "Heston, Bates, JH".');
  if (named.length > MOST_MODELS)
    throw badInput(`models: ${named.length} is over the limit of ${MOST_MODELS}. Compare fewer at once.`);
  return named;
}

function typeIn(text: string): ModelType | undefined {
  const specification = attempt(() => parseSpecification(text));
  return specification instanceof TclError ? undefined : specification.type;
}

/** An option applies to the models that have its parameter, but it is a slip if none has. */
function checkParameterNames(types: readonly ModelType[], options: Options): void {
  const names = [
    ...options.list("fix"),
    ...options.list("free"),
    ...options.inequalities.map(({ name }) => name),
  ];
  const stray = names.find((name) => types.every((type) => parametersMatching(type, name).length === 0));
  if (stray && types.length > 0) parameterNamed(types[0], stray, "options");
}

function checkDates(quotes: readonly Quote[], options: Options): void {
  const holdout = dateFrom(options, "holdout");
  const dates = byDate(quotes).map(([{ date }]) => date ?? NaN);
  const scored = dates.filter((date) => holdout === undefined || date >= holdout);
  if (holdout !== undefined && (scored.length === 0 || scored.length === dates.length)) {
    const span =
      dates.length > 1
        ? `they run from ${isoDate(dates[0])} to ${isoDate(dates[dates.length - 1])}`
        : "they have only one date";
    throw badInput(
      `options: holdout=${isoDate(holdout)} must leave quotes both before it and from it on, but ${span}.`,
    );
  }
  const view = options.choice("view", VIEWS) ?? "ranking";
  if (view !== "ranking" && scored.length < FEWEST_DATES) {
    throw noAnswer(
      `quotes: view=${view} compares errors over dates, and needs ${FEWEST_DATES} or more, but there are ${scored.length}. Add a date column with more dates.`,
    );
  }
}

/** Checks whatever the models share, and gives their texts, one a row. */
export function planComparison(models: Argument, ...inputs: QuoteArguments): string[][] {
  const texts = modelTexts(models);
  const chosen = optionsAmong(inputs, COMPARE_OPTIONS);
  const types = texts.flatMap((text) => typeIn(text) ?? []);
  checkParameterNames(types, chosen);
  if (types.length > 0) fitSettingsFrom(types[0], chosen, "where it applies");
  checkDates(refuseIfDoubted(chainFrom(inputs, chosen)).quotes, chosen);
  return texts.map((text) => [text]);
}

/** One cell: the JSON of the model's `ScoreOrFailure`. */
export function enterComparison(
  onProgress: FitSettings["onProgress"],
  model: Argument,
  ...inputs: QuoteArguments
): string[][] {
  const score = attempt(() => {
    const specification = parseSpecification(String(model));
    const chosen = optionsAmong(inputs, COMPARE_OPTIONS);
    const settings = fitSettingsFrom(specification.type, chosen, "where it applies");
    const found = scoreModel(
      specification,
      chainFrom(inputs, chosen).quotes,
      { ...settings, onProgress },
      dateFrom(chosen, "holdout"),
    );
    const checked = scoreCell(found.ivrmse + found.ape);
    return checked instanceof TclError ? checked : found;
  });
  const entry: ScoreOrFailure =
    score instanceof TclError ? { code: score.code, message: score.message } : score;
  return [[JSON.stringify(entry)]];
}

interface RankedModel {
  readonly name: string;
  readonly score: Score | TclError;
}

function rankingRow({ name, score }: RankedModel): ResultCell[] {
  if (score instanceof TclError) return [name, ...Array<TclError>(6).fill(score)];
  return [name, score.parameters, score.ivrmse, score.ape, score.aic, score.bic, score.fitted];
}

function testOf(
  { score: first }: RankedModel,
  { score: second }: RankedModel,
): DieboldMarianoTest | TclError {
  if (first instanceof TclError) return first;
  if (second instanceof TclError) return second;
  const test = dieboldMarianoTest(first.errorsByDate, second.errorsByDate);
  return Number.isFinite(test.statistic)
    ? test
    : noAnswer("models: these two differ by the same amount on every date, so the test has no variance.");
}

function statistic(row: RankedModel, column: RankedModel): ResultCell {
  if (row === column && !(row.score instanceof TclError)) return "";
  const test = testOf(row, column);
  return test instanceof TclError ? test : test.statistic;
}

/** Each model against each that ranks below it. The statistic is positive where the model beats its rival. */
function pairsTable(ranked: readonly RankedModel[]): Result {
  const rows = ranked.flatMap((model, rank) =>
    ranked.slice(rank + 1).map((rival): ResultCell[] => {
      const test = testOf(rival, model);
      const cells =
        test instanceof TclError ? [test, test, test] : [test.statistic, test.pValue, test.pOneSided];
      return [model.name, rival.name, ...cells];
    }),
  );
  return [["model", "rival", "statistic", "pValue", "pOneSided"], ...rows];
}

/** `entries` has a row for each model: its text, then its `ScoreOrFailure` as JSON. */
export function rankComparison(entries: Argument, options?: Argument): Result {
  const ranked = rowsOf(entries).map(([text, json]): RankedModel => {
    const entry = JSON.parse(String(json)) as ScoreOrFailure;
    return {
      name: typeIn(String(text))?.name ?? String(text),
      score: "code" in entry ? new TclError(entry.code, entry.message) : entry,
    };
  });
  const errorOf = ({ score }: RankedModel): number =>
    score instanceof TclError ? Number.MAX_VALUE : score.ivrmse;
  ranked.sort((a, b) => errorOf(a) - errorOf(b));
  const view = new Options(options, COMPARE_OPTIONS).choice("view", VIEWS);
  if (view === "pairs") return pairsTable(ranked);
  if (view !== "dm") return [[...RANKING_HEADER], ...ranked.map(rankingRow)];
  return [
    ["model", ...ranked.map(({ name }) => name)],
    ...ranked.map((row) => [row.name, ...ranked.map((column) => statistic(row, column))]),
  ];
}

export function COMPARE(models: Argument, ...inputs: QuoteArguments): Result {
  const entries = planComparison(models, ...inputs).map(([text]) => [
    text,
    enterComparison(undefined, text, ...inputs)[0][0],
  ]);
  const [, , , , options] = inputs;
  return rankComparison(entries, options);
}
