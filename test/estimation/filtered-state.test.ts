import { isoDate } from "../../src/common/calendar.js";
import { describe, expect, test } from "vitest";
import { estimateReport } from "../../src/reports/history/reports.js";
import { ESTIMATE, FILTER, FIT, MODEL, PRICE, RISKNEUTRAL } from "../../src/sheet/index.js";
import { sampleHistory } from "../../src/sheet/sample.js";

const RATE = 0.03;
const history = sampleHistory().slice(0, 401);
const ROWS = [200, 260, 320, 380];
const dateOf = (row) => history[row][0] as number;
const HEADER = ["date", "maturity", "strike", "type", "iv", "forward", "discount"];
const smileOn = (date) =>
  [95, 100, 105].map((strike) => {
    const [maturity, iv] = [0.25, 0.18 - (strike - 100) / 300];
    return [date, maturity, strike, strike < 100 ? "put" : "call", iv, 100, Math.exp(-RATE * maturity)];
  });
const quotes = [HEADER, ...ROWS.map(dateOf).flatMap(smileOn)];

const HN = "HN(measure=physical, lambdaZ=2, h0=1e-4, w=1e-6, b=0.85, a=3e-6, c=150)";
const fit = (model, options = "", table = history, chain = quotes) =>
  FIT(model, chain, null, RATE, null, options, table);
const valueIn = (block, label) => block.find(([name]) => name === label)[1];
const column = ([header, ...rows], name) => rows.map((row) => row[header.indexOf(name)]);
const notesIn = (block) => block.flatMap(([name, text]) => (name === "note" ? text : [])).join("\n");
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const byHand = (model, strike = 105) =>
  PRICE(RISKNEUTRAL(model), 100, strike, 0.25, RATE, RATE, "call")[0][0] as number;

test("a date's price is the one found through FILTER, MODEL, RISKNEUTRAL and PRICE", () => {
  const days = FILTER(HN, history, RATE);
  // The next day's row holds the volatility expected after the quote date's close.
  const volatility = column(days, "volatility")[column(days, "date").indexOf(dateOf(260)) + 1];
  const model = MODEL(HN, [["h0", volatility ** 2 / 252]]);
  expect(column(fit(HN), "modelPrice")[5]).toBeCloseTo(byHand(model), 9);
});

test("a Lévy process is priced in its risk-neutral form on every date", () => {
  const model = "NIG(measure=physical, drift=0.05, alpha=9, beta=-4, delta=0.3)";
  const prices = column(fit(model), "modelPrice");
  for (const i of [2, 5, 8, 11]) expect(prices[i]).toBeCloseTo(byHand(model), 9);
});

test.each([
  ["HN", ""],
  ["VGSV1", "fix=aY,bY"],
])("%s has the joint estimate's ivrmse on its sample, and the pane splits the dates there", (name, more) => {
  const options = `to=${isoDate(dateOf(330))}; ${more}`;
  const block = ESTIMATE(name, history, RATE, options, quotes.slice(0, 10));
  const summary = fit(block, `view=summary; holdout=${isoDate(dateOf(331))}`);
  expect(valueIn(summary, "ivrmseBefore")).toBeCloseTo(valueIn(block, "ivrmse"), 5);
  expect(estimateReport([block, history, RATE, options, true, quotes]).optionErrors).toMatchObject({
    inSample: { quotes: 9, ivrmse: valueIn(summary, "ivrmseBefore") },
    holdout: { quotes: 3, byDate: [[dateOf(380), valueIn(summary, "ivrmse")]] },
  });
});

describe.each([
  [HN, ""],
  ["NIG-LGARCH3(measure=physical)", ""],
  ["VGSV1(measure=physical)", "filter=proxy"],
  ["VGSV2(measure=physical)", "filter=ukf"],
])("%s with %j", (model, options) => {
  const changedFrom = (first) =>
    history.map((row, i) =>
      i < first ? row : [row[0], Number(row[1]) * (i % 2 ? 0.96 : 0.95), Number(row[2]) * (i % 2 ? 3 : 2)],
    );
  const prices = (table) => column(fit(MODEL(model), options, table), "modelPrice").slice(0, 6);

  test("sees the quote date's own close and nothing after it", () => {
    const original = prices(history);
    expect(original.every(Number.isFinite)).toBe(true);
    expect(prices(changedFrom(261))).toEqual(original);
    expect(prices(changedFrom(260))[4]).not.toBeCloseTo(original[4], 3);
  });
});

test("a holdout scores the later dates in every view, and the summary gives both sides", () => {
  const holdout = `holdout=${isoDate(dateOf(320))}`;
  const errors = column(fit(HN), "ivError");
  const summary = fit(HN, `view=summary; ${holdout}`);
  expect(column(fit(HN, holdout), "ivError")).toEqual(errors.slice(6));
  expect(column(fit(HN, `view=dates; ${holdout}`), "date")).toEqual([320, 380].map(dateOf));
  expect(fit(HN, `view=buckets; ${holdout}`).at(-1).at(-1)).toBeCloseTo(rms(errors.slice(6)), 12);
  expect(valueIn(summary, "ivrmse")).toBeCloseTo(rms(errors.slice(6)), 12);
  expect(valueIn(summary, "ivrmseBefore")).toBeCloseTo(rms(errors.slice(0, 6)), 12);
  expect(column(FIT("BS(sigma=0.2)", quotes, null, RATE, null, holdout), "date")).toHaveLength(6);
  expect(() => fit(HN, "holdout=2040")).toThrow(/leaves no quotes to score/);
});

test("quotes outside the history are left out and counted, and undated ones are of its last day", () => {
  const summary = fit(HN, "view=summary", history.slice(0, 300));
  expect([valueIn(summary, "quotes"), valueIn(summary, "dropped")]).toEqual([6, 6]);
  expect(notesIn(summary)).toContain("6 quotes are dated outside the returns");
  expect(() => fit(HN, "", history.slice(0, 150))).toThrow(/none is dated within the returns/);

  const undated = quotes.slice(0, 4).map((row) => row.slice(1));
  expect(fit(HN, "", history.slice(0, 201), undated)).toEqual(fit(HN).slice(0, 4));
  expect(notesIn(fit(HN, "view=summary", history, undated))).toContain(isoDate(dateOf(400)));
});

test("a model and a history that do not go together are refused", () => {
  expect(() => fit(HN, "", null)).toThrow(/^model: .*Give the history as the last argument/);
  expect(() => fit(RISKNEUTRAL(HN))).toThrow(/^history: this HN is risk-neutral/);
  expect(() => fit("BS(sigma=0.2)", "from=2023", null)).toThrow(/from= applies to a history/);
  expect(() => fit(HN, "filter=ukf")).toThrow(/has no filter=ukf/);
});
