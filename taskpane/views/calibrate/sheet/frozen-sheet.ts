// A fit, its grids and its market as values, which need no add-in.

import type { Calculator } from "../../../../functions/workers/calculator.js";
import { call } from "../../../../functions/workers/call.js";
import { DAYS_PER_YEAR } from "../../../../src/common/calendar.js";
import type { Rows } from "../../../../src/common/cells.js";
import type { DateReport } from "../../../../src/reports/fit-report.js";
import { type Block, cellIn } from "../../../shared/results/block.js";
import type { Insertion } from "../../../shared/services.js";
import { layoutInsertion } from "../../../shared/writing/layout-insertion.js";
import { resultFormats } from "../../../shared/writing/result-formats.js";
import { frozen } from "../../../shared/writing/result-insertion.js";
import type { Table } from "../../../workbook/layout.js";
import type { Entry } from "../../../workbook/port.js";
import type { Terms } from "../form.js";
import {
  GRID_HEIGHT,
  MARKET_CHECK,
  MARKET_COLUMNS,
  placeGrid,
  placeMarket,
  STACK_COLUMN,
  STRIKE_COUNT,
  strikeGapShare,
} from "./grids.js";

const MARKET_ROW = 2 * GRID_HEIGHT;

const valuesOf = (block: Block): Table => block.map((cells) => cells.map(frozen));

/** The round strikes that the live sheet's formulas would give. */
function strikesAround(spot: number, gapShare: number): number[][] {
  const gap = Number((spot * gapShare).toPrecision(1));
  const first = Math.round(spot / gap) - (STRIKE_COUNT - 1) / 2;
  return Array.from({ length: STRIKE_COUNT }, (_, step) => [gap * (first + step)]);
}

export async function frozenSheet(
  calculator: Calculator,
  block: Block,
  latest: DateReport,
  quotes: Rows,
  terms: Terms,
): Promise<Insertion> {
  const market = await call(calculator, "MARKET", [quotes, ...terms], { lane: "long" });
  const expiries = valuesOf(market).filter(
    (cells) => typeof cells[MARKET_COLUMNS.discount - 1] === "number" && cells[0] !== MARKET_CHECK,
  );
  const byExpiry = (name: keyof typeof MARKET_COLUMNS): Entry[] =>
    expiries.map((cells) => cells[MARKET_COLUMNS[name] - 1]);
  const axes = {
    days: [byExpiry("maturity").map((years) => DAYS_PER_YEAR * Number(years))],
    dates: [byExpiry("date")],
    strikes: strikesAround(Number(cellIn(market, "spot")), strikeGapShare(latest)),
  };
  const args = [block, market, axes.strikes, [byExpiry("maturity")]];
  const [prices, vols] = await Promise.all([
    call(calculator, "PRICE", args),
    call(calculator, "IMPLIEDVOL", args),
  ]);

  const width = axes.days[0].length;
  const size = {
    height: Math.max(block.length, MARKET_ROW + market.length),
    width: STACK_COLUMN + Math.max(1 + width, market[0].length),
  };
  return layoutInsertion(size, (layout) => {
    layout.place(0, 0, valuesOf(block));
    layout.formats.push(...resultFormats(block));
    placeGrid(layout, 0, "Prices", { ...axes, body: valuesOf(prices) }, latest, width);
    layout.heading(0, STACK_COLUMN, ["Call prices, as values. They do not follow the cells around them."]);
    placeGrid(layout, GRID_HEIGHT, "Implied vols", { ...axes, body: valuesOf(vols) }, latest, width);
    placeMarket(layout, MARKET_ROW, valuesOf(market), market.length);
  });
}
