import { describe, expect, test } from "vitest";
import { TclError } from "../../src/common/errors.js";
import { normalCdf } from "../../src/math/special/normal.js";
import { DECOMPOSITIONS } from "../../src/instruments/option.js";
import { GREEKS, IMPLIEDVOL, MARKET, MODEL, PORTFOLIO, PRICE, SCENARIO } from "../../src/sheet/index.js";
import { failureOf } from "../support.js";

const BS = "BS(sigma=0.2)";
const HEADER = ["quantity", "type", "strike", "maturity", "multiplier"];
const LEGS = [
  [10, "call", 105, 0.5, 100],
  [-4, "put", 90, 30 / 365, 100],
  [-250, "underlying", null, null, null],
];
const BOOK = [HEADER, ...LEGS];
const [RATE, YIELD] = [0.04, 0.01];
const market = MARKET(null, 100, RATE, YIELD, "date=2026-01-15");

/** The textbook formulas. */
function blackScholes(type, spot, strike, time, vol, rate) {
  if (type === "underlying") return { value: spot, delta: 1, gamma: 0, vega: 0, theta: 0, rho: 0 };
  const sign = type === "call" ? 1 : -1;
  if (time <= 0) return { value: Math.max(sign * (spot - strike), 0) };
  const s = vol * Math.sqrt(time);
  const d1 = (Math.log(spot / strike) + (rate - YIELD) * time) / s + s / 2;
  const asset = sign * spot * Math.exp(-YIELD * time) * normalCdf(sign * d1);
  const cash = sign * strike * Math.exp(-rate * time) * normalCdf(sign * (d1 - s));
  const density = (spot * Math.exp(-YIELD * time - (d1 * d1) / 2)) / Math.sqrt(2 * Math.PI);
  return {
    value: asset - cash,
    delta: asset / spot,
    gamma: density / (spot * spot * s),
    vega: density * Math.sqrt(time),
    theta: YIELD * asset - rate * cash - (density * s) / (2 * time),
    rho: time * cash,
  };
}

const sumOver = (unit) => LEGS.reduce((sum, leg) => sum + leg[0] * (leg[4] ?? 1) * unit(leg), 0);

const closedForm = (greek, { spot = 0, vol = 0, days = 0, rate = 0, sigma = 0.2 } = {}) =>
  sumOver(
    ([, type, strike, time]) =>
      blackScholes(type, 100 * (1 + spot), strike, time - days / 365, sigma + vol, RATE + rate)[greek],
  );

const HESTON = "v0=0.04, kappa=2, theta=0.06, sigma=0.7, rho=-0.7";
const hestonOn = (first, second) => `Heston-TERM(${HESTON}, pace@${first}=3, pace@${second}=0.7)`;

const totalOf = (book, at = 100) => PORTFOLIO(BS, at, book).at(-1)[1];

describe("under Black–Scholes", () => {
  test("a book's totals are the closed forms", () => {
    const table = PORTFOLIO(BS, market, BOOK);
    expect(table[0]).toEqual(["position", "value", "delta", "gamma", "vega", "theta", "rho"]);
    expect(table.map(([label]) => label).slice(1)).toEqual([
      "long 10 call 105 0.5Y",
      "short 4 put 90 0.08219Y",
      "short 250 underlying",
      "total",
    ]);
    table[0].slice(1).forEach((greek, j) => expect(table[4][j + 1] / closedForm(greek)).toBeCloseTo(1, 6));
  });

  test.each([
    ["vol", [-0.15, 0, 0.3]],
    ["days", [0, 7, 30, 400]],
    ["rate", [-0.05, 0.01]],
    ["sigma", [0.1, 0.35]],
  ])("spot by %s is the closed form", (name, sizes) => {
    const spots = [-0.2, 0, 0.1];
    const grid = SCENARIO(BS, market, BOOK, ["spot", ...spots], [[name, ...sizes]]);
    spots.forEach((spot, i) =>
      sizes.forEach((size, j) =>
        expect(grid[i][j]).toBeCloseTo(closedForm("value", { spot, [name]: size }) - closedForm("value"), 5),
      ),
    );
  });

  test.each(["value", "delta", "gamma", "vega", "theta", "rho", "d/dsigma"])(
    "show=%s follows every shift",
    (show) => {
      const [[cell]] = SCENARIO(
        BS,
        market,
        BOOK,
        [["Spot", -0.05]],
        null,
        `show=${show}; days=1W; vol=5%; rate=25bp; sigma=0.3`,
      );
      const shifts = { spot: -0.05, days: 7, vol: 0.05, rate: 0.0025, sigma: 0.3 };
      expect(cell / closedForm(show === "d/dsigma" ? "vega" : show, shifts)).toBeCloseTo(1, 5);
    },
  );
});

describe.each(["Heston", "JH", "VG", "NIG-CIR", "HN", "Heston-TERM"])("under %s", (name) => {
  const model = name.endsWith("TERM") ? hestonOn(10, 60) : MODEL(name);
  test("spot by rate agrees with PRICE, and no shift gives exactly 0", () => {
    const value = (spot, rate) =>
      sumOver(([, type, strike, time]) =>
        type === "underlying" ? spot : PRICE(model, spot, strike, time, rate, YIELD, type)[0][0],
      );
    const grid = SCENARIO(model, market, BOOK, ["spot", 0, -0.1], ["rate", 0, 0.02], "vol=0; days=0");
    expect(grid[0][0]).toBe(0);
    expect(grid[1][1]).toBeCloseTo(value(90, 0.06) - value(100, RATE), 4);
  });

  test.each([3 / 365, 0.25, 2])("a vol shift moves the at-the-money vol at %f years by its size", (time) => {
    const sizes = [-0.05, 0.01, 0.4];
    const values = SCENARIO(
      model,
      100,
      [HEADER, [1, "call", 100, time]],
      ["vol", ...sizes],
      null,
      "show=value",
    );
    const [[today]] = IMPLIEDVOL(model, 100, 100, time);
    IMPLIEDVOL(values, 100, 100, time).forEach(([vol], i) => expect(vol - today).toBeCloseTo(sizes[i], 7));
  });
});

test.each(Object.keys(DECOMPOSITIONS))("a %s agrees with PRICE, before and at its expiry", (type) => {
  const model = hestonOn(10, 60);
  const book = [HEADER, [1, type, 95, 0.25]];
  const [[today, expired]] = SCENARIO(model, market, book, ["spot", -0.1], ["days", 0, 100], "show=value");
  expect(today).toBeCloseTo(PRICE(model, 90, 95, 0.25, RATE, YIELD, type)[0][0], 8);
  expect(expired).toBeCloseTo(PRICE(model, 90, 95, 0, RATE, YIELD, type)[0][0], 12);
});

test("days roll a term model's knots", () => {
  const book = [HEADER, [1, "put", 95, 90 / 365]];
  const after = (days, show) =>
    SCENARIO(hestonOn(10, 60), 100, book, ["days", days], null, `show=${show}`)[0][0];
  const inFour = [hestonOn(6, 56), 100, 95, 86 / 365, 0, 0, "put"] as const;
  expect(after(4, "value")).toBeCloseTo(PRICE(...inFour)[0][0], 8);
  expect(after(4, "theta")).toBeCloseTo(GREEKS(...inFour, "theta")[0][0], 5);
  expect(after(4, "d/dpace@10")).toBeCloseTo(GREEKS(...inFour, "d/dpace@6")[0][0], 5);
  for (const days of [10, 70])
    expect(after(days, "value")).toBeCloseTo(
      PRICE(`Heston(${HESTON})`, 100, 95, (0.7 * (90 - days)) / 365, 0, 0, "put")[0][0],
      8,
    );
});

describe("positions", () => {
  const plain = [HEADER, [1000, "call", 105, 0.25], [-4, "put", 90, 73 / 365], [-2, "underlying"]];

  test.each(
    Object.entries({
      "a title, blank rows, other names and a side": [
        ["My book", 0, 0, 0, 0, 0],
        ["Name", "EXPIRY", "Strike Price", "C/P", "Side", "Qty"],
        ["B", "3M", 105, "C", "Buy", 1000],
        [0, 0, 0, 0, 0, 0],
        ["S", "2026-03-29", 90, "P", "SHORT", 4],
        ["", null, "", "", "", ""],
        ["S", 0, 0, "Stock", "short", -2],
      ],
      "sides in the quantity and the type": [
        ["Position", "Type", "K", "DTE"],
        ["long 1,000", "Call", "$105", 91.25],
        [4, "short put", 90, 73],
        ["(2)", "shares", null, null],
      ],
      "a broker's two columns of types": [
        ["Sec Type", "Right", "Position", "Strike", "Expiration", "Mult", "Style"],
        ["OPT", "C", 10, 105, "3M", 100, "European"],
        ["OPT", "P", -4, 90, "29/03/2026", 1, "E"],
        ["STK", "", -2, 0, "", "", ""],
      ],
    }),
  )("are read with %s", (_, book) => expect(totalOf(book, market)).toBeCloseTo(totalOf(plain, market), 7));

  test("that expire on a date need a market that has one", () =>
    expect(totalOf([HEADER, [1, "call", 100, "2026-06-19"]]).message).toMatch(
      /row 2, .*the market has none/,
    ));

  test.each([
    [[1, "cal l?x", 100, 1], "type"],
    [[1, null, 100, 1], "type"],
    [[null, "call", 100, 1], "quantity"],
    [["long -3", "call", 100, 1], "both long and short"],
    [[1, "call", 0, 1], "strike"],
    [[1, "call", "95%", 1], "percent"],
    [[1, "call", 100, 0], "maturity"],
    [[1, "call", "#N/A", 1], "strike"],
    [[1, "put", 100, 1, 80], "barrier"],
    [[1, "put", 100, 1, null, "asian"], "dates"],
    [[1, "put", 100, 1, null, null, "Canary"], "style"],
  ])("the bad row %j is named, and spoils its own line and every total", (row, cause) => {
    const book = [
      ["quantity", "type", "strike", "maturity", "barrier", "product", "style"],
      [1, "call", 100, 1],
      row,
    ];
    const [, good, bad, total] = PORTFOLIO(BS, market, book);
    expect(good[1]).toBeCloseTo(blackScholes("call", 100, 100, 1, 0.2, RATE).value, 8);
    const inGrid = failureOf(() => SCENARIO(BS, market, book, ["spot", 0, 0.1]));
    for (const error of [...bad.slice(1), ...total.slice(1), inGrid]) {
      expect(error).toBeInstanceOf(TclError);
      expect(error.message).toMatch(new RegExp(`^positions: row 3, .*${cause}`));
    }
  });
});

describe("shifts", () => {
  test.each([
    [["spot", 0, 10], /slip of unit/],
    [["spot", 0, 1], /slip of unit/],
    [["spot", 0, "-100%"], /leaves no price/],
    [["vol", 0, 1], /slip of unit/],
    [["vol", 0, -0.2], /row 2, vol: .* to 0 or below/],
    [["rate", 0, 0.5], /slip of unit/],
    [["days", 0, -1], /negative/],
    [["days", 0, 46100], /a date/],
    [["sigma", 0.2, -1], /sigma is -1/],
  ])("the bad size in %j spoils only its own cell", (down, message) => {
    const [[first], [second]] = SCENARIO(BS, 100, BOOK, down);
    expect(first).toBe(0);
    expect(second.message).toMatch(message);
  });

  test.each([
    [[[-0.1, 0.1]], /must name a shift/],
    [[["kappa", 1]], /not a shift of BS/],
    [[["spot"]], /no sizes/],
    [
      [
        ["spot", 0.1],
        ["spot", 0.1],
      ],
      /shifted twice/,
    ],
    [[["spot", 0.1], null, "spot=5%"], /shifted twice/],
    [[["spot", 0.1], null, "vol=5"], /slip of unit/],
    [[["spot", 0.1], null, "show=speed"], /show must be/],
    [[null], /down: it is blank/],
  ])("%j is refused", (rest, message) =>
    expect(failureOf(() => SCENARIO(BS, 100, BOOK, ...rest)).message).toMatch(message),
  );
});
