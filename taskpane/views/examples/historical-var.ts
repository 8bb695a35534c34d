// A book revalued under each day's moves in a synthetic history, and the tail of those P&Ls.

import { TRADING_DAYS } from "../../../src/common/calendar.js";
import { seededRandom } from "../../../src/math/random/random.js";
import { placePositions, POSITION_ROWS, POSITIONS_WIDTH } from "../../shared/writing/book.js";
import { RATE_INPUT } from "../../shared/writing/input-styles.js";
import { header } from "../../workbook/formats.js";
import { formula, type Table } from "../../workbook/layout.js";
import { type Example, HEDGED_SHARES, placeModelAndMarket } from "./worked-sheets.js";

/** Two years, which leave five days beyond 99%. */
const DAYS = 500;
/** Monday 1 January 2024, as a serial day. */
const FIRST_DAY = 45_292;
/** A draw whose vol and correlation are near the rule's own. */
const SEED = 3;
/** As for a share index. The log of the vol reverts to that of `usual` by `pull` a day, and has a daily `deviation`. */
const VOL = { usual: 0.18, pull: 0.03, deviation: 0.035, correlation: -0.75 };
/** A few days are wild, and lean down, which gives the fat tail that a VaR is about. Together they have a mean near 0 and a variance near 1. */
const WILD_CHANCE = 0.05;
const SHOCKS = { wild: { mean: -1, size: 2 }, calm: { mean: 0.05, size: 0.9 } };

/** Each weekday's return and change in the at-the-money vol, under a header. The same on every call. */
function syntheticMoves(): Table {
  const random = seededRandom(SEED);
  const rows: (string | number)[][] = [["date", "spot", "vol"]];
  let vol = VOL.usual;
  for (let day = 0; day < DAYS; day++) {
    const { mean, size } = random.uniform() < WILD_CHANCE ? SHOCKS.wild : SHOCKS.calm;
    const shock = mean + size * random.normal();
    const volShock = VOL.correlation * shock + Math.sqrt(1 - VOL.correlation ** 2) * size * random.normal();
    const next = vol * (VOL.usual / vol) ** VOL.pull * Math.exp(VOL.deviation * volShock);
    const moves = [(shock * vol) / Math.sqrt(TRADING_DAYS), next - vol];
    rows.push([FIRST_DAY + day + 2 * Math.floor(day / 5), ...moves.map((move) => Number(move.toFixed(4)))]);
    vol = next;
  }
  return rows;
}

const MONEY = { numberFormat: "#,##0.00" } as const;
const BOOK_COLUMN = 5;
const POSITIONS_ROW = 10;
const HISTORY_COLUMN = BOOK_COLUMN + POSITIONS_WIDTH;

export const HISTORICAL_VAR: Example = {
  title: "Historical VaR",
  summary: `Revalues a book under ${DAYS} synthetic days of spot and vol moves, for its VaR and expected shortfall.`,
  fill(layout) {
    const { model, market } = placeModelAndMarket(layout);
    const [positions] = placePositions(layout, POSITIONS_ROW, BOOK_COLUMN, HEDGED_SHARES);
    layout.place(POSITIONS_ROW + POSITION_ROWS + 2, BOOK_COLUMN, [
      ["Each day moves today's spot, and every expiry's at-the-money vol alike."],
      ["No time passes, so the P&L has no theta."],
    ]);

    layout.heading(2, HISTORY_COLUMN, ["Synthetic daily moves: not market data"]);
    const moves = layout.table(3, HISTORY_COLUMN, syntheticMoves());
    layout.style(4, HISTORY_COLUMN + 1, DAYS, 2, RATE_INPUT);
    const right = HISTORY_COLUMN + 3;
    layout.formats.push(header(3, right, 1));
    layout.place(3, right, [["P&L"]], { alignment: "Right" });
    layout.style(4, right, DAYS, 1, { ...MONEY, colourScale: true });
    const changes = `${layout.place(4, right, [[formula(`TCL.SCENARIO(${model}, ${market}, ${positions}, ${moves})`)]])}#`;

    layout.heading(2, BOOK_COLUMN, ["Loss in one day"]);
    layout.widen(BOOK_COLUMN, ["expected shortfall"]);
    const confidence = layout.input(3, BOOK_COLUMN, "confidence", 0.99, RATE_INPUT);
    // A shorter history leaves blank rows, which are not days.
    const days = `COUNTA(${layout.reference(4, HISTORY_COLUMN + 1, DAYS)})`;
    layout.place(4, BOOK_COLUMN + 2, [[formula(`"The worst of "&${days}&" days"`)]]);
    // In binary, 500 × (1 − 90%) falls just short of 50.
    const count = formula(`INT(ROUND(${days}*(1-${confidence}), 6))`);
    const tail = layout.input(4, BOOK_COLUMN, "days in the tail", count);
    const losses = [
      ["VaR", `-SMALL(${changes}, ${tail})`, "The least loss in the tail"],
      [
        "expected shortfall",
        `-AVERAGE(SMALL(${changes}, SEQUENCE(${tail}, 1)))`,
        "The mean loss in the tail",
      ],
      ["worst day", `-SMALL(${changes}, 1)`, ""],
    ];
    losses.forEach(([label, text, meaning], down) => {
      layout.input(5 + down, BOOK_COLUMN, label, formula(text), { ...MONEY, bold: true });
      layout.place(5 + down, BOOK_COLUMN + 2, [[meaning]]);
    });
  },
};
