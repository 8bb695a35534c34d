/** One row of a book, as a position. */
import { DAYS_PER_YEAR, isoDate } from "../../common/calendar.js";
import { type Cell, describeCell, isBlank, isBlankOrZero, numberIn } from "../../common/cells.js";
import { badInput, show } from "../../common/errors.js";
import { type Curves, listedMaturity } from "../../curves/curves.js";
import { ownName } from "../../instruments/check.js";
import { type AnyProduct, productOf } from "../../instruments/instrument.js";
import type { Position } from "../../risk/position.js";
import { contractFrom, showsBlanksAsZeros, type TermCells } from "../terms/contract.js";
import { productIn } from "../terms/words.js";
import { evidentOrders } from "../text/date-order.js";
import { type DateOrder, readDate, SATURDAY, weekday } from "../text/dates.js";
import { hasDecimalCommas, withPlainNumber } from "../text/numbers.js";
import { dayIn, maturityFrom, numberFrom, positiveFrom } from "../text/quantities.js";
import { cellAt, filledIn, type PositionColumns, type Row, type TimeColumn } from "./columns.js";
import { type ListedOption, listedOptionIn, US_MULTIPLIER } from "./listed.js";
import { type Subject, unadjusted } from "./subjects.js";
import { exoticTermsIn } from "./terms.js";
import {
  type PositionType,
  saysEuropean,
  saysFuturesOption,
  saysPlain,
  type Sign,
  signNamed,
  typeNamed,
  withoutSide,
  isPlaceholder,
} from "./words.js";

/** An expired position has only its label. */
interface Reading {
  readonly label: string;
  readonly position?: Position;
}

interface Expiry {
  readonly maturity: number;
  readonly written: string;
  readonly isPast?: boolean;
}

/** Enough for any listed strike, such as 19512.5. One from a formula is rounded in its label only. */
const STRIKE_DIGITS = 6;
/** No listed strike is so many times the spot. Some symbols give thousandths without the zeros that would show it. */
const MOST_MONEYNESS = 100;
/** Text that is read as day, month and year may be year first. */
const SHORT_DATE = /^\s*\d\d?[-/.]\d\d?[-/.]\d\d\s*$/;
/** In days. It keeps a difference of one whole day from passing as less. */
const ROUNDING = 1e-6;

const isOption = (type: PositionType | undefined): boolean =>
  type !== undefined && type !== "underlying" && type !== "future" && type !== "forward";

const disagreement = (term: string, inSymbol: string | number, other: string | number): Error =>
  badInput(`${term}: the symbol says ${inSymbol}, but the row also says ${other}. Keep one.`);

const expiryDayOf = ({ expiry }: ListedOption): number => {
  const { dmy } = readDate(expiry);
  if (dmy === undefined)
    throw badInput(`expiry: the symbol says ${expiry}, which is no date. Check the symbol.`);
  return dmy;
};

/** Reads rows by what the whole table shows: its columns, its decimal mark and its order of day and month. */
export class RowReader {
  private readonly hasDecimalCommas: boolean;
  private readonly blanksAreZeros: boolean;
  private readonly dateOrder?: DateOrder;

  constructor(
    private readonly columns: PositionColumns,
    private readonly header: Row,
    body: readonly Row[],
    private readonly curves: Curves,
    private readonly optionMultiplier?: number,
  ) {
    this.hasDecimalCommas = hasDecimalCommas(body) ?? false;
    this.blanksAreZeros = showsBlanksAsZeros(header, body);
    const times = body.flatMap((row) => columns.times.map(({ index }) => cellAt(row, index)));
    const orders = evidentOrders(times.filter((cell) => typeof cell === "string").map(readDate));
    if (orders.length === 1) this.dateOrder = orders[0];
  }

  line(row: Row, subject: Subject, name: string): Reading {
    const option = this.listedOption(row, subject);
    const { product, terms } = exoticTermsIn(row, this.header, this.columns, this.curves);
    const isEuropean = filledIn(row, [...this.columns.types, ...this.columns.terms]).some(saysEuropean);
    const exotic =
      product ?? (option?.isAmerican && !isEuropean ? productOf({ product: "american" }) : undefined);
    if (exotic) return this.exoticLine(row, name, exotic, terms, option);
    const isShares = subject.isBareTicker && !filledIn(row, this.columns.terms).some(typeNamed);
    const type = isShares ? "underlying" : this.type(row, option);
    const { held, ...size } = this.size(row, type, option);
    if (type === "underlying") return { label: `${held} ${type}`, position: { type, ...size, name } };
    const isAtMarket = !isOption(type) && filledIn(row, [this.columns.strike]).length === 0;
    const agreed = isAtMarket ? undefined : this.strike(row, option);
    const { maturity, written, isPast } = this.expiry(row, option);
    const label = [held, type, agreed && show(agreed, STRIKE_DIGITS), written].filter(Boolean).join(" ");
    if (isPast) return { label: `expired: ${label}` };
    // The price is fixed now. Were it to follow the market, no scenario would show a gain.
    const strike = agreed ?? this.curves.forward(maturity);
    return { label, position: { type, strike, maturity, ...size, name } as Position };
  }

  /** The option that the row's symbol and description agree on. */
  private listedOption(row: Row, { options: [option, ...others] }: Subject): ListedOption | undefined {
    if (!option) return undefined;
    for (const other of others) {
      for (const term of ["type", "strike"] as const)
        if (other[term] !== option[term]) throw disagreement(term, option[term], other[term]);
      if (expiryDayOf(other) !== expiryDayOf(option))
        throw disagreement("expiry", isoDate(expiryDayOf(option)), isoDate(expiryDayOf(other)));
    }
    const isElsewhere =
      filledIn(row, [this.columns.currency]).some((cell) => !/usd|\$/i.test(String(cell))) ||
      filledIn(row, this.columns.classes).some(saysFuturesOption);
    return isElsewhere ? { ...option, isUs: false, isAmerican: false } : option;
  }

  private exoticLine(
    row: Row,
    name: string,
    product: AnyProduct,
    terms: readonly TermCells[],
    option?: ListedOption,
  ): Reading {
    const { held, ...size } = this.size(row, undefined, option);
    const { maturity, written, isPast } = this.expiry(row, option);
    const type = product.terms.type || this.typeCells(row).length > 0 ? this.type(row, option) : null;
    const cell = cellAt(row, this.columns.strike);
    // A strike that stands for a ratio may be a percent.
    const ratio = ownName(product, "strike") === "strike" ? undefined : numberIn(cell);
    const strike = isBlankOrZero(cell) && !option ? null : (ratio ?? this.strike(row, option));
    const labelled = (what: string): string =>
      [held, what, type, strike && show(strike, STRIKE_DIGITS), written].filter(Boolean).join(" ");
    const what = type?.startsWith(product.name) ? "" : product.name;
    if (isPast) return { label: `expired: ${labelled(what)}` };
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
    return {
      label: labelled("kind" in contract ? contract.kind : what),
      position: { ...contract, ...size, name },
    };
  }

  /** An exotic gives no `type`. */
  private multiplier(row: Row, type?: PositionType, option?: ListedOption): number {
    const cell = cellAt(row, this.columns.multiplier);
    const isOnOption = !type || isOption(type);
    if (!isBlankOrZero(cell) && !((option ?? type === "underlying") && isPlaceholder(cell)))
      return positiveFrom(this.plain(cell), "multiplier");
    if (isOnOption && this.optionMultiplier) return this.optionMultiplier;
    const isAdjusted = option?.isUs && option.root !== unadjusted(option.root);
    if (option?.isUs && !isAdjusted) return US_MULTIPLIER;
    // A contract that is written out in columns is on one unit, but an exchange's has a size of its own.
    const isListed =
      (option && filledIn(row, [this.columns.strike]).length === 0) ||
      filledIn(row, this.columns.tickers).some((ticker) => /^\s*\.?\//.test(String(ticker)));
    if (!isAdjusted && !isListed) return 1;
    throw badInput(
      `multiplier: this is no standard US option, so its size is not known. Add a multiplier column${isOnOption ? ", or the option multiplier=" : ""}.`,
    );
  }

  private size(
    row: Row,
    type?: PositionType,
    option?: ListedOption,
  ): { quantity: number; multiplier: number; held: string } {
    const quantity = this.quantity(row);
    const multiplier = this.multiplier(row, type, option);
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
      .filter(
        (cell) => !isBlankOrZero(cell) && !listedOptionIn(cell) && !saysPlain(productIn(cell)?.rest ?? cell),
      );
  }

  private type(row: Row, option?: ListedOption): PositionType {
    const inTerms = this.columns.terms.map((column) => cellAt(row, column)).filter(typeNamed);
    const said = [...this.typeCells(row), ...inTerms];
    if (inTerms.some((cell) => typeNamed(cell) !== typeNamed(said[0])))
      throw badInput(
        `type: the row says both ${describeCell(said[0])} and ${describeCell(said.at(-1))}. Keep one.`,
      );
    const types = said.map(typeNamed);
    if (option) {
      // "Equity" or "Future" may be the class of an option's underlying.
      const other = said.find((cell, i) =>
        types[i] ? isOption(types[i]) && types[i] !== option.type : !signNamed(cell),
      );
      if (other !== undefined) throw disagreement("type", option.type, describeCell(other));
      const linear = said.find((cell) =>
        /^(underlying|shares?|stk|stock|forward|future|fut)$/i.test(String(cell)),
      );
      if (linear !== undefined && !types.includes(option.type))
        throw disagreement("type", option.type, describeCell(linear));
      return option.type;
    }
    const hasStrike = filledIn(row, [this.columns.strike]).length > 0;
    const type =
      types[0] &&
      ((hasStrike && types.find(isOption)) ||
        types.find((each) => each === "future" && !isOption(types[0])) ||
        types[0]);
    if (type) return type;
    const [text] = filledIn(row, this.columns.names).filter((cell) => /\d| /.test(String(cell)));
    if (text !== undefined && !hasStrike && (said.length === 0 || said[0] === text))
      throw badInput(
        `symbol: ${describeCell(text)} is not understood. Write it as XYZ 260619C105, or give the type, strike and expiry in columns.`,
      );
    throw badInput(
      `type: ${describeCell(said[0] ?? (cellAt(row, this.columns.types[0]) || null))} is not a type. Use call, put, underlying, future, forward, or another of PRICE's types.`,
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
    const inTypes = [...this.columns.types, ...this.columns.accounts].map(
      (column) => withoutSide(cellAt(row, column)).sign,
    );
    const signs = [sign, ...inTypes, ...this.sideSigns(row)];
    const isShort = quantity < 0 || signs.includes(-1);
    if (isShort && signs.includes(1))
      throw badInput("quantity: the row says both long and short, by a word or a minus sign. Keep one.");
    return isShort ? -Math.abs(quantity) : quantity;
  }

  private strike(row: Row, option?: ListedOption): number {
    const cell = cellAt(row, this.columns.strike);
    if (option && filledIn(row, [this.columns.strike]).length === 0) {
      if (option.strike <= MOST_MONEYNESS * this.curves.spot) return option.strike;
      throw badInput(
        `strike: the symbol says ${option.strike}, which is over ${MOST_MONEYNESS} times the spot. Check the symbol and the market.`,
      );
    }
    if (typeof cell === "string" && cell.includes("%"))
      throw badInput(`strike: ${describeCell(cell)} is a percent. Give the strike as a price.`);
    const strike = positiveFrom(this.plain(cell), "strike");
    if (option && strike !== option.strike) throw disagreement("strike", option.strike, strike);
    return strike;
  }

  private expiry(row: Row, option?: ListedOption): Expiry {
    const given = this.columns.times.filter(({ index }) => filledIn(row, [index]).length > 0);
    // Dates are of use only in a market that has one.
    const column =
      given.find(({ holdsDates }) => holdsDates === (this.curves.date !== undefined)) ?? given[0];
    const cell = cellAt(row, column?.index);
    if (!option) {
      if (column) return this.expiryIn(cell, column);
      throw badInput('maturity: it is blank or 0. Give years, a tenor such as "3M", or an expiry date.');
    }
    const day = expiryDayOf(option);
    const agreed = given.flatMap(({ index, unit }) => {
      const days = unit
        ? []
        : Object.values(readDate(cellAt(row, index))).filter((each) => each !== undefined);
      // Until 2015, a symbol gave the Saturday after the last trading day.
      const same = days.find((each) => each === day || (each === day - 1 && weekday(day) === SATURDAY));
      if (days.length > 0 && same === undefined) throw disagreement("expiry", isoDate(day), isoDate(days[0]));
      return same ?? [];
    });
    if (column && this.curves.date === undefined) return this.expiryIn(cell, column);
    const dated = this.expiryIn(isoDate(agreed[0] ?? day), { holdsDates: true });
    if (!column || agreed.length > 0 || dated.isPast) return dated;
    // A time to expiry may count hours, which a symbol does not.
    const stated = this.expiryIn(cell, column);
    if (Math.abs(stated.maturity - dated.maturity) * DAYS_PER_YEAR < 1 - ROUNDING) return stated;
    throw disagreement(
      "expiry",
      `${dated.written}, ${show(dated.maturity * DAYS_PER_YEAR, 4)} days on`,
      stated.written,
    );
  }

  private expiryIn(cell: Cell, column: Omit<TimeColumn, "index">): Expiry {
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
    const { date } = this.curves;
    const last = date === undefined ? undefined : dayIn(count ?? day ?? cell, "maturity");
    // 26-06-19 is more likely next June than an expiry in 2019, so it is left to be refused.
    const earliest = SHORT_DATE.test(String(cell)) ? date! - DAYS_PER_YEAR : -Infinity;
    if (
      last !== undefined &&
      last > earliest &&
      last < date! &&
      listedMaturity(this.curves, last) === undefined
    )
      return { maturity: 0, written: isoDate(last), isPast: true };
    const maturity = maturityFrom(count ?? day ?? cell, "maturity", this.curves);
    if (day !== undefined && maturity !== count) return { maturity, written: isoDate(day) };
    return { maturity, written: count === undefined ? String(cell).trim() : `${show(count, 4)}Y` };
  }
}
