// A fit as a sheet of formulas, in which everything follows the quotes.
//
// The blocks that grow cannot meet. The fit grows down the first columns. Beside it the grids grow to the right,
// and the market, which grows down, is under everything else.

import { DAYS_PER_YEAR } from "../../../../src/common/calendar.js";
import type { DateReport } from "../../../../src/reports/fit-report.js";
import { QUOTES_OPTIONS } from "../../../../src/sheet/arguments/option-names.js";
import { nameOf, type Scalar } from "../../../shared/inputs/arguments.js";
import type { Block } from "../../../shared/results/block.js";
import type { Insertion } from "../../../shared/services.js";
import { vegaLadder } from "../../../shared/writing/book-greeks.js";
import { BOOK_HEIGHT, bookWidth, placeBook } from "../../../shared/writing/book.js";
import { splitOptions } from "../../../shared/writing/fallbacks.js";
import { modelInputFrom, RATE_INPUT, TYPE_INPUT } from "../../../shared/writing/input-styles.js";
import { layoutInsertion } from "../../../shared/writing/layout-insertion.js";
import type { LiveCall } from "../../../shared/writing/result-insertion.js";
import { addressOf, isOpenEnded } from "../../../workbook/areas.js";
import { header, priceFormat } from "../../../workbook/formats.js";
import { formula, type Layout, type Table } from "../../../workbook/layout.js";
import type { Area, Formula, NumberFormat, Part } from "../../../workbook/port.js";
import { referenceTo, textLiteral } from "../../../workbook/references.js";
import {
  axesOf,
  GRID_HEIGHT,
  MARKET_CHECK,
  MARKET_COLUMNS,
  placeGrid,
  placeMarket,
  STACK_COLUMN,
  STRIKE_COUNT,
  strikeGapShare,
} from "./grids.js";

const INPUT_ROW = 2;
const SUMMARY_ROW = INPUT_ROW + 7;
const FIT_ROW = SUMMARY_ROW + 7;
const PRICE_ROW = INPUT_ROW;
const VOL_ROW = PRICE_ROW + GRID_HEIGHT;
const BOOK_ROW = VOL_ROW + GRID_HEIGHT;
const MARKET_ROW = BOOK_ROW + BOOK_HEIGHT + 1;
/** Room is kept, and formatted, for this many more expiries than were quoted. Any beyond still show. */
const SPARE_EXPIRIES = 20;
/** A fit has at most a pace and a layer for each. */
const ROWS_PER_EXPIRY = 2;
/** The market's rows that are not expiries: its name, date, spot, header and notes. */
const MARKET_OTHER_ROWS = 8;
/** Counting from 1. */
const FORWARDS_DATE_COLUMN = 6;

/** It counts the rows that the formulas read, without calling TCL. */
export const ROWS_READ_CELL: Part = { row: SUMMARY_ROW + 6, column: 1, height: 1, width: 1 };

const spilling = (text: string): Table => [[formula(text)]];

/**
 * A short chain pasted over a longer one leaves rows that are read as a second date. The forwards that QUOTES gives
 * then have a column of dates. QUOTES refuses a fit's options, so it gets only those on reading, as they are now.
 */
function leftoverWarning(args: readonly string[], options: Scalar): Formula {
  const [reading] = splitOptions(options, QUOTES_OPTIONS);
  const view = textLiteral(reading ? `${reading}; view=forwards` : "view=forwards");
  const heading = `INDEX(TCL.QUOTES(${[...args, view].join(",")}),1,${FORWARDS_DATE_COLUMN})`;
  const warning =
    "Warning: the quotes hold several dates. If an earlier paste left rows under them, clear those rows.";
  return formula(`IF(IFERROR(${heading},"")="date","${warning}","")`);
}

/** Places the call's arguments as cells to edit, and gives the formulas of the fit and of its market. */
function placeInputs(layout: Layout, { args }: LiveCall, sheet: string): Record<"fit" | "market", Table> {
  const [text, area, spot, rate, dividend, options] = args as [string, Area, ...Scalar[]];
  const reference = referenceTo(area, sheet);
  // Only the filled part of the room is passed, since Excel limits the size of an argument.
  const quotes = isOpenEnded(area) ? `TRIMRANGE(${reference},2,2)` : reference;
  const corner = `${area.sheet}!${addressOf({ ...area, height: 1, width: 1 })}`;
  layout.place(0, 0, [
    [
      isOpenEnded(area)
        ? `For another day, clear the quotes at ${corner} and paste the new ones there. Everything here follows, down to your book, its P&L and the market.`
        : `Everything here follows the quotes in ${area.sheet}!${addressOf(area)}. It reads no cell beyond them.`,
    ],
  ]);
  layout.heading(INPUT_ROW, 0, ["Inputs. A blank is left to the quotes."]);
  const model = layout.input(INPUT_ROW + 1, 0, "model to fit", text, modelInputFrom(nameOf(text)));
  const terms = [
    layout.input(INPUT_ROW + 2, 0, "given spot", spot ?? ""),
    layout.input(INPUT_ROW + 3, 0, "given rate", rate ?? "", RATE_INPUT),
    layout.input(INPUT_ROW + 4, 0, "given dividend", dividend ?? "", RATE_INPUT),
    layout.input(INPUT_ROW + 5, 0, "options", options ?? ""),
  ];
  layout.heading(1, 0, [leftoverWarning([quotes, ...terms.slice(0, -1)], options ?? null)]);
  layout.input(ROWS_READ_CELL.row, ROWS_READ_CELL.column - 1, "rows read", formula(`ROWS(${quotes})`));
  return {
    fit: spilling(`TCL.CALIBRATE(${[model, quotes, ...terms].join(",")})`),
    market: spilling(`TCL.MARKET(${[quotes, ...terms].join(",")})`),
  };
}

/** The figures that a long fit and the market would put out of sight. Gives the spot's reference. */
function placeSummary(layout: Layout, model: string, market: string, latest: DateReport): string {
  const show = (down: number, label: string, text: string, numberFormat?: NumberFormat): string =>
    layout.input(SUMMARY_ROW + down, 0, label, formula(text), { numberFormat });
  const lookUp = (label: string, block: string, column: number = 2): string =>
    `VLOOKUP("${label}",${block},${column},0)`;
  layout.heading(SUMMARY_ROW, 0, ["Verdict", formula(lookUp("verdict", model))]);
  layout.place(SUMMARY_ROW, 2, [[formula(lookUp("verdict", model, 3))]]);
  show(1, "status", lookUp("status", model));
  show(2, "vol RMSE", lookUp("ivrmse", model), "0.00%");
  show(3, "quotes fitted", lookUp("quotes", model));
  show(5, "date", lookUp("date", market), "yyyy-mm-dd");
  return show(4, "spot", lookUp("spot", market), priceFormat(latest.smiles[0].forward));
}

function placeGrids(
  layout: Layout,
  { model, market, spot }: Record<"model" | "market" | "spot", string>,
  latest: DateReport,
  width: number,
): void {
  const column = (name: keyof typeof MARKET_COLUMNS): string => `INDEX(${market},0,${MARKET_COLUMNS[name]})`;
  const byExpiry = (name: keyof typeof MARKET_COLUMNS): string =>
    `TRANSPOSE(FILTER(${column(name)},ISNUMBER(${column("discount")})*(${column("date")}<>"${MARKET_CHECK}")))`;
  const right = { alignment: "Right" } as const;
  const type = layout.input(PRICE_ROW, STACK_COLUMN + 1, "type", "call", TYPE_INPUT);
  // One significant figure makes the gap, and so every strike, a round number.
  const rough = `${spot}*${strikeGapShare(latest)}`;
  const gap = layout.input(
    PRICE_ROW,
    STACK_COLUMN + 3,
    "strike gap",
    formula(`ROUND(${rough},-INT(LOG10(${rough})))`),
  );
  layout.style(PRICE_ROW, STACK_COLUMN + 1, 1, 4, right);

  const axes = {
    days: spilling(`${DAYS_PER_YEAR}*${byExpiry("maturity")}`),
    dates: spilling(byExpiry("date")),
    strikes: spilling(
      `${gap}*(ROUND(${spot}/${gap},0)+SEQUENCE(${STRIKE_COUNT},1)-${(STRIKE_COUNT + 1) / 2})`,
    ),
  };
  const argumentsAt = (row: number): string => {
    const { strikes, days } = axesOf(layout, row);
    return `${model},${market},${strikes}#,${days}#/${DAYS_PER_YEAR}`;
  };
  const prices = spilling(`TCL.PRICE(${argumentsAt(PRICE_ROW)},,,${type})`);
  const vols = spilling(`TCL.IMPLIEDVOL(${argumentsAt(VOL_ROW)})`);
  placeGrid(layout, PRICE_ROW, "Prices", { ...axes, body: prices }, latest, width);
  placeGrid(layout, VOL_ROW, "Implied vols", { ...axes, body: vols }, latest, width);
}

/** `block` and `latest` are what the call gave in the pane. They set sizes and formats, and no value. */
export function liveSheet(block: Block, latest: DateReport, call: LiveCall): Insertion {
  const expiries = latest.quotedExpiries + SPARE_EXPIRIES;
  const marketHeight = expiries + MARKET_OTHER_ROWS;
  const ladder = vegaLadder(latest.smiles.map(({ maturity }) => maturity));
  const size = {
    height: Math.max(FIT_ROW + block.length + ROWS_PER_EXPIRY * SPARE_EXPIRIES, MARKET_ROW + marketHeight),
    width: STACK_COLUMN + Math.max(1 + expiries, bookWidth(ladder)),
  };
  const insertion = layoutInsertion(size, (layout, at) => {
    const formulas = placeInputs(layout, call, at.sheet);
    // The fit's rows move with the model and the expiries, so its numbers stay General.
    const model = `${layout.place(FIT_ROW, 0, formulas.fit)}#`;
    layout.formats.push(header(FIT_ROW, 0, block[0].length));
    layout.widen(0, ["given dividend"]);
    layout.widen(1, [block[0][1], "not converged"]);
    const market = `${placeMarket(layout, MARKET_ROW, formulas.market, marketHeight)}#`;
    const spot = placeSummary(layout, model, market, latest);
    placeGrids(layout, { model, market, spot }, latest, expiries);
    placeBook(layout, BOOK_ROW, STACK_COLUMN, {
      model,
      market,
      ladder,
      money: priceFormat(latest.smiles[0].forward),
    });
  });
  return { ...insertion, fitCell: { row: FIT_ROW, column: 0, height: 1, width: 1 } };
}
