/** A book: a table with a header, and a position on each row. */
import { isoDate } from "../../common/calendar.js";
import { type Cell, describeCell, isBlank, isBlankOrZero, numberIn, type Rows } from "../../common/cells.js";
import { attempt, badInput, show, TclError } from "../../common/errors.js";
import type { Curves } from "../../curves/curves.js";
import { ownName } from "../../instruments/check.js";
import type { AnyProduct } from "../../instruments/instrument.js";
import type { OptionType } from "../../instruments/option.js";
import { failureOf, type Position } from "../../risk/position.js";
import { contractFrom, showsBlanksAsZeros, type TermCells } from "../terms/contract.js";
import { productIn } from "../terms/words.js";
import { evidentOrders } from "../text/date-order.js";
import { type DateOrder, readDate } from "../text/dates.js";
import { hasDecimalCommas, withPlainNumber } from "../text/numbers.js";
import { maturityFrom, numberFrom, positiveFrom } from "../text/quantities.js";
import { type PositionColumns, positionColumnsIn } from "./columns.js";
import { exoticTermsIn } from "./terms.js";
import { saysPlain, type Sign, signNamed, typeNamed, withoutSide } from "./words.js";

export interface PositionLine {
  /** The position in a few words, such as "short 10 put 95 3M", or the row's number if it cannot be read. */
  readonly label: string;
  readonly position: Position | TclError;
}

export interface BookLine {
  readonly label: string;
  /** There is none where the row is passed over. */
  readonly position?: Position | TclError;
}

export interface BookSettings {
  readonly underlying?: string;
  readonly multiplier?: number;
}

/** Enough for any listed strike, such as 19512.5. One from a formula is rounded in its label only. */
const STRIKE_DIGITS = 6;

type Row = readonly Cell[];

const cellAt = (row: Row, column: number | undefined): Cell =>
  column === undefined ? null : (row[column] ?? null);

/** Reads rows by what the whole table shows: its columns, its decimal mark and its order of day and month. */
class RowReader {
  private readonly hasDecimalCommas: boolean;
  private readonly blanksAreZeros: boolean;
  private readonly dateOrder?: DateOrder;

  constructor(
    private readonly columns: PositionColumns,
    private readonly header: Row,
    body: readonly Row[],
    private readonly curves: Curves,
  ) {
    this.hasDecimalCommas = hasDecimalCommas(body) ?? false;
    this.blanksAreZeros = showsBlanksAsZeros(header, body);
    const times = body.flatMap((row) => columns.times.map(({ index }) => cellAt(row, index)));
    const orders = evidentOrders(times.filter((cell) => typeof cell === "string").map(readDate));
    if (orders.length === 1) this.dateOrder = orders[0];
  }

  line(row: Row, name: string): PositionLine {
    const { product, terms } = exoticTermsIn(row, this.header, this.columns, this.curves);
    if (product) return this.exoticLine(row, name, product, terms);
    const type = this.type(row);
    const { held, ...size } = this.size(row);
    if (type === "underlying") return { label: `${held} ${type}`, position: { type, ...size, name } };
    const strike = this.strike(row);
    const { maturity, written } = this.maturity(row);
    return {
      label: `${held} ${type} ${show(strike, STRIKE_DIGITS)} ${written}`,
      position: { type, strike, maturity, ...size, name },
    };
  }

  private exoticLine(row: Row, name: string, product: AnyProduct, terms: readonly TermCells[]): PositionLine {
    const { held, ...size } = this.size(row);
    const { maturity, written } = this.maturity(row);
    const type = product.terms.type || this.typeCells(row).length > 0 ? this.type(row) : null;
    const cell = cellAt(row, this.columns.strike);
    // A strike that stands for a ratio may be a percent.
    const ratio = ownName(product, "strike") === "strike" ? undefined : numberIn(cell);
    const strike = isBlankOrZero(cell) ? null : (ratio ?? this.strike(row));
    const plainTerms = terms.map(([term, cells]): TermCells => [
      term,
      term === "dates" || String(cells[0]).includes("%")
        ? cells
        : cells.map((cell) => (cell === "0" ? cell : this.plain(cell))),
    ]);
    const contract = contractFrom(
      // The maturity goes as text, since it may be a true 0.
      [
        ["product", [product.name]],
        ["type", [type]],
        ["strike", [strike]],
        ["maturity", [String(maturity)]],
        ...plainTerms,
      ],
      this.curves,
      this.blanksAreZeros,
    );
    const what = "kind" in contract ? contract.kind : type?.startsWith(product.name) ? "" : product.name;
    const label = [held, what, type, strike && show(strike, STRIKE_DIGITS), written]
      .filter(Boolean)
      .join(" ");
    return { label, position: { ...contract, ...size, name } };
  }

  private size(row: Row): { quantity: number; multiplier: number; held: string } {
    const quantity = this.quantity(row);
    const cell = cellAt(row, this.columns.multiplier);
    const multiplier = isBlankOrZero(cell) ? 1 : positiveFrom(this.plain(cell), "multiplier");
    return {
      quantity,
      multiplier,
      held: `${quantity < 0 ? "short" : "long"} ${show(Math.abs(quantity), 12)}`,
    };
  }

  private plain(cell: Cell): Cell {
    return typeof cell === "string" ? withPlainNumber(cell, this.hasDecimalCommas) : cell;
  }

  /** A broker may give "OPT" or "STK" in one column, and the right in another. */
  private typeCells(row: Row): Cell[] {
    return this.columns.types
      .map((column) => cellAt(row, column))
      .filter((cell) => !isBlankOrZero(cell) && !saysPlain(productIn(cell)?.rest ?? cell));
  }

  private type(row: Row): OptionType | "underlying" {
    const inTerms = this.columns.terms.map((column) => cellAt(row, column)).filter(typeNamed);
    const said = [...this.typeCells(row), ...inTerms];
    if (inTerms.some((cell) => typeNamed(cell) !== typeNamed(said[0])))
      throw badInput(
        `type: the row says both ${describeCell(said[0])} and ${describeCell(said.at(-1))}. Keep one.`,
      );
    const type = said.length > 0 ? typeNamed(said[0]) : undefined;
    if (type) return type;
    throw badInput(
      `type: ${describeCell(said[0] ?? (cellAt(row, this.columns.types[0]) || null))} is not a type. Use call, put, underlying, or another of PRICE's types.`,
    );
  }

  private sideSigns(row: Row): (Sign | undefined)[] {
    return this.columns.sides.map((column) => {
      const cell = cellAt(row, column);
      const sign = signNamed(cell);
      if (sign || isBlankOrZero(cell)) return sign;
      if (cell === 1 || cell === -1) return cell;
      throw badInput(
        `side: ${describeCell(cell)} is neither long nor short. Use one of those, or buy or sell.`,
      );
    });
  }

  private quantity(row: Row): number {
    const { sign, rest } = withoutSide(cellAt(row, this.columns.quantity));
    if (isBlank(rest) && !sign) throw badInput("quantity: it is blank. Give a number, negative if short.");
    // Accountants write −10 as (10).
    const digits = typeof rest === "string" ? rest.replace(/^\((.*)\)$/, "-$1") : rest;
    const quantity = isBlank(rest) ? 1 : numberFrom(this.plain(digits), "quantity");
    const inTypes = this.columns.types.map((column) => withoutSide(cellAt(row, column)).sign);
    const signs = [sign, ...inTypes, ...this.sideSigns(row)];
    const isShort = quantity < 0 || signs.includes(-1);
    if (isShort && signs.includes(1))
      throw badInput("quantity: the row says both long and short, by a word or a minus sign. Keep one.");
    return isShort ? -Math.abs(quantity) : quantity;
  }

  private strike(row: Row): number {
    const cell = cellAt(row, this.columns.strike);
    if (typeof cell === "string" && cell.includes("%"))
      throw badInput(`strike: ${describeCell(cell)} is a percent. Give the strike as a price.`);
    return positiveFrom(this.plain(cell), "strike");
  }

  private maturity(row: Row): { maturity: number; written: string } {
    const given = this.columns.times.filter(({ index }) => !isBlankOrZero(cellAt(row, index)));
    // Dates are of use only in a market that has one.
    const column =
      given.find(({ holdsDates }) => holdsDates === (this.curves.date !== undefined)) ?? given[0];
    if (!column)
      throw badInput('maturity: it is blank or 0. Give years, a tenor such as "3M", or an expiry date.');
    const cell = cellAt(row, column.index);
    const count = numberIn(this.plain(cell));
    if (count !== undefined && column.unit) {
      const maturity = maturityFrom(count / column.unit.perOne, "maturity", this.curves);
      return { maturity, written: `${show(count, 4)} ${column.unit.name}` };
    }
    const { dmy, mdy } = readDate(cell);
    const day = this.dateOrder ? { dmy, mdy }[this.dateOrder] : dmy === mdy ? dmy : undefined;
    const isDate = (dmy ?? mdy) !== undefined && (count === undefined || column.holdsDates);
    if (isDate && this.curves.date === undefined)
      throw badInput(
        'maturity: it is a date, but the market has none. Give the market as TCL.MARKET with the option date=, or give years or a tenor such as "3M".',
      );
    const maturity = maturityFrom(count ?? day ?? cell, "maturity", this.curves);
    if (day !== undefined && maturity !== count) return { maturity, written: isoDate(day) };
    return { maturity, written: count === undefined ? String(cell).trim() : `${show(count, 4)}Y` };
  }
}

/** A line for each row that is not blank. Errors count rows from the top of the range. */
export function readPositions(rows: Rows, curves: Curves): PositionLine[] {
  const columns = positionColumnsIn(rows);
  const { header, quantity, types, strike, times } = columns;
  const essential = [quantity, ...types, strike, ...times.map(({ index }) => index)];
  const body = rows
    .map((row, i) => ({ row, name: `row ${i + 1}` }))
    .filter(({ row }, i) => i > header && essential.some((column) => !isBlankOrZero(cellAt(row, column))));
  const reader = new RowReader(
    columns,
    rows[header],
    body.map(({ row }) => row),
    curves,
  );
  return body.map(({ row, name }) => {
    const line = attempt(() => reader.line(row, name));
    return line instanceof TclError ? { label: name, position: failureOf(name, line) } : line;
  });
}

export function readBook(rows: Rows, curves: Curves, settings: BookSettings = {}): BookLine[] {
  void settings;
  return readPositions(rows, curves);
}
