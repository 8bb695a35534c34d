// A book's change in value from one day to the next, split by cause.

import { placePositions, POSITION_ROWS } from "../../shared/writing/book.js";
import { RATE_INPUT } from "../../shared/writing/input-styles.js";
import { placeBlock } from "../../shared/writing/model-insertions.js";
import { dates, dropDown, header } from "../../workbook/formats.js";
import { formula, type Layout, type Table } from "../../workbook/layout.js";
import { type Example, HESTON } from "./worked-sheets.js";

interface Day {
  readonly name: string;
  /** A serial day. */
  readonly date: number;
  readonly spot: number;
  readonly rate: number;
  /** Those that differ from the other examples'. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** 14 and 15 January 2026. The share falls, and so its vol rises and its skew steepens. */
const DAYS: readonly Day[] = [
  { name: "Yesterday", date: 46_036, spot: 100, rate: 0.045, parameters: {} },
  { name: "Today", date: 46_037, spot: 98, rate: 0.0445, parameters: { v0: 0.046, rho: -0.72 } },
];
const [APRIL_17, JULY_17] = [46_129, 46_220];
const POSITIONS: Table = [
  [300, "underlying", "", "", ""],
  [5, "put", 95, JULY_17, 100],
  [-5, "put", 80, JULY_17, 100],
  [-4, "call", 110, APRIL_17, 100],
];
const EXPIRY_COLUMN = 3;
/** EXPLAIN's columns between `before` and `after`. */
const CAUSES: Table = [
  ["time", "The days between the two dates pass"],
  ["spot", "The spot moves. With sticky at strike, each strike keeps its vol"],
  ["rates", "Today's rate and dividend replace yesterday's"],
  ["vol", "The at-the-money vol at each expiry becomes today's"],
  ["smile", "The rest of today's model: its skew and wings"],
];
/** With the position's name, `before` and `after`. */
const EXPLAIN_COLUMNS = CAUSES.length + 3;

const RESULT_ROW = 5;
const INPUT_ROW = RESULT_ROW + POSITION_ROWS + 4;
const FIRST_DAY_COLUMN = 6;
/** MARKET's four columns and a gap. */
const DAY_WIDTH = 5;

/** Gives the references of the day's model and market. */
function placeDay(layout: Layout, column: number, { name, date, spot, rate, parameters }: Day): string[] {
  layout.heading(INPUT_ROW - 1, column, [name]);
  const block = HESTON.map(([label, value]) => [label, parameters[label as string] ?? value]);
  const model = placeBlock(layout, INPUT_ROW, column, block);
  const row = INPUT_ROW + block.length + 1;
  const day = layout.input(row, column, "date", date, { numberFormat: "yyyy-mm-dd" });
  const terms = [
    layout.input(row + 1, column, "spot", spot),
    layout.input(row + 2, column, "rate", rate, RATE_INPUT),
    layout.input(row + 3, column, "dividend", 0.016, RATE_INPUT),
  ];
  layout.formats.push(
    header(row + 5, column, DAY_WIDTH - 1),
    dates(row + 6, column + 1),
    dates(row + 9, column),
  );
  const market = layout.place(row + 5, column, [
    [formula(`TCL.MARKET(, ${terms.join(", ")}, "date="&${day})`)],
  ]);
  return [model, `${market}#`];
}

export const PNL_EXPLAINED: Example = {
  title: "P&L explained",
  summary: "Splits a book's P&L over one synthetic day into time, spot, rates, vol and smile.",
  fill(layout) {
    const [positions] = placePositions(layout, INPUT_ROW, 0, POSITIONS);
    layout.formats.push(dates(INPUT_ROW + 1, EXPIRY_COLUMN, POSITION_ROWS));
    const days = DAYS.flatMap((day, n) => placeDay(layout, FIRST_DAY_COLUMN + n * DAY_WIDTH, day));
    const sticky = layout.input(3, 0, "sticky", "moneyness", dropDown(["moneyness", "strike"]));

    const call = `TCL.EXPLAIN(${[...days, positions].join(", ")}, "sticky="&${sticky})`;
    const result = `${layout.place(RESULT_ROW, 0, [[formula(call)]])}#`;
    const money = { alignment: "Right", numberFormat: "#,##0.00" } as const;
    layout.formats.push(header(RESULT_ROW, 0, EXPLAIN_COLUMNS));
    layout.style(RESULT_ROW, 1, POSITION_ROWS + 2, EXPLAIN_COLUMNS - 1, money);
    layout.widen(0, ["american call 110 2026-04-17"]);
    const total = (column: number): string => `INDEX(${result}, ROWS(${result}), ${column})`;
    layout.input(2, 0, "the day's P&L", formula(`${total(EXPLAIN_COLUMNS)}-${total(2)}`), {
      ...money,
      bold: true,
    });

    layout.heading(RESULT_ROW, EXPLAIN_COLUMNS + 1, ["The moves are made in this order, and add up exactly"]);
    layout.place(RESULT_ROW + 1, EXPLAIN_COLUMNS + 1, CAUSES);
  },
};
