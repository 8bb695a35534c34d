/** A model argument: text, or a block of names and values, upright or on its side. */
import { cachedByValue } from "../../common/cache.js";
import { type Cell, describeCell, isBlankOrZero, isSingle, numberIn, type Rows } from "../../common/cells.js";
import { badInput } from "../../common/errors.js";
import { foldName } from "../../common/names.js";
import { isModelName } from "../../models/catalogue.js";
import type { Model, ModelType } from "../../models/model.js";
import { type Entry, entriesOf } from "../../models/schedule/entries.js";
import {
  completeModel,
  formatModel,
  parseSpecification,
  type Specification,
} from "../../models/specification.js";
import { annotated } from "../annotations.js";
import { type Argument, type Result, rowsOf } from "./argument.js";

/** The rows that a fit adds below its parameters. They are skipped when the block is read back. */
const DIAGNOSTICS = new Set([
  "ivrmse",
  "ape",
  "quotes",
  "dropped",
  "status",
  "note",
  "loglik",
  "aic",
  "bic",
  "observations",
  "insidespread",
  "layershare",
  "verdict",
]);
const isDiagnostic = (name: string): boolean => DIAGNOSTICS.has(name) || name.startsWith("move@");

export const RANKING_HEADER = ["model", "parameters", "ivrmse", "ape", "aic", "bic", "fitted"] as const;

function isModelLabel(cell: Cell | undefined): boolean {
  return typeof cell === "string" && foldName(cell) === "model";
}

function namesAModel(cell: Cell | undefined): boolean {
  return typeof cell === "string" && isModelName(cell.split("(")[0]);
}

/** The block's names beside their values, or undefined where it has no `model` cell. */
function pairsIn(rows: Rows): Rows | undefined {
  const isUpright = rows.some((row) => isModelLabel(row[0]));
  const isOnItsSide = rows[0].some(isModelLabel);
  if (!isOnItsSide) return isUpright ? rows : undefined;
  // With the label in the corner, the model's name shows which way the block lies. Where that name is
  // misspelt, only two long rows with a number below the second name are taken to lie on their side.
  const below = rows[1]?.[0];
  const beside = rows[0][1];
  const liesUpright =
    namesAModel(beside) ||
    (!namesAModel(below) && (rows.length !== 2 || numberIn(rows[1][1]) === undefined || rows[0].length <= 3));
  return isUpright && liesUpright ? rows : rows[0].map((name, column) => [name, rows[1]?.[column] ?? null]);
}

/** The model in COMPARE's ranking: that of its first row, which is the best. The header may be left out. */
function rankedIn(rows: Rows): Cell | undefined {
  const [first, second] = rows;
  const fitted = first[RANKING_HEADER.length - 1];
  if (fitted === "fitted" && isModelLabel(first[0])) return second?.[RANKING_HEADER.length - 1];
  return rows.length === 1 && namesAModel(first[0]) && namesAModel(fitted) && numberIn(first[1]) !== undefined
    ? fitted
    : undefined;
}

/** The model text in a range that holds nothing else, or in a ranking. */
function textIn(rows: Rows): string | undefined {
  const cell = isSingle(rows) ? rows[0][0] : rankedIn(rows);
  return typeof cell === "string" && cell.trim() !== "" && numberIn(cell) === undefined ? cell : undefined;
}

export function holdsBlock(rows: Rows): boolean {
  return pairsIn(rows) !== undefined;
}

export function holdsModel(rows: Rows): boolean {
  return textIn(rows) !== undefined || holdsBlock(rows);
}

/** `formOf` picks the form of the named model whose parameters are meant. */
export function specificationFrom(
  argument: Argument,
  formOf?: (type: ModelType) => ModelType,
): Specification {
  const rows = rowsOf(argument);
  const text = textIn(rows);
  if (text !== undefined) return parseSpecification(text, [], formOf);
  const pairs = pairsIn(rows);
  if (!pairs) {
    const found = isSingle(rows) ? describeCell(rows[0][0]) : "a range with no model row";
    throw badInput(
      `model: this is ${found}. Give text such as "BS(sigma=0.2)", or a whole block of names and values such as H1#.`,
    );
  }

  const names: Cell[] = [];
  const entries: Entry[] = [];
  for (const [name, value = null] of pairs) {
    if (isBlankOrZero(name) || (typeof value === "string" && foldName(value) === "value")) continue;
    if (typeof name !== "string")
      throw badInput(`model: a block holds names beside values, but one name is ${describeCell(name)}.`);
    if (isModelLabel(name)) names.push(value);
    else if (!isDiagnostic(foldName(name))) entries.push([name, value]);
  }
  if (names.length > 1)
    throw badInput("model: the range holds more than one model row. Select one model's block.");
  if (typeof names[0] !== "string")
    throw badInput(`model: the cell next to "model" must name one, but it is ${describeCell(names[0])}.`);
  return parseSpecification(names[0], entries, formOf);
}

/** A sheet names the same few models over and over. Handing back the same object lets their set-up be shared. */
const MODELS_REMEMBERED = 8;
const modelOfText = cachedByValue(MODELS_REMEMBERED, (text: string) =>
  completeModel(specificationFrom(text)),
);
/** A block with a layer takes milliseconds to read, and every formula that names it sends it again. */
const modelOfBlock = cachedByValue(MODELS_REMEMBERED, (cells: string) =>
  modelOfText(formatModel(completeModel(specificationFrom(JSON.parse(cells) as Argument)))),
);

export function modelFrom(argument: Argument): Model {
  const rows = rowsOf(argument);
  const [[first]] = rows;
  if (isSingle(rows) && typeof first === "string") return modelOfText(first);
  // JSON would make a blank of a number that is not finite, and would lose an error's text.
  const isSound = rows.every((row) =>
    row.every((cell) => (typeof cell === "number" ? Number.isFinite(cell) : !(cell instanceof Error))),
  );
  return isSound ? modelOfBlock(JSON.stringify(rows)) : completeModel(specificationFrom(rows));
}

/** The model's name and parameters, in two columns. */
export function parameterRows(model: Model): Result {
  return [
    ["model", model.type.name],
    ...(model.type.isPhysical ? [["measure", "physical"]] : []),
    ...entriesOf(model),
  ];
}

/** The two-column block that `modelFrom` reads back. */
export function blockOf(model: Model): Result {
  const [rows, date] = [parameterRows(model), model.type.scheduled?.date];
  return date === undefined
    ? rows
    : annotated([...rows, ["date", date]], { dates: [{ row: rows.length, column: 1 }] });
}
