/** Americans and exotics on the raw SPY chain, under its own fits and market. */
import { CALIBRATE, EXOTIC, GREEKS, MARKET, PRICE, SCENARIO } from "tcl-excel/sheet";
import { dataRows, medianTime } from "./measure.js";
import { inQ } from "./quantlib.js";

const EXPIRIES = ["2023-09-29", "2023-10-20", "2023-11-17", "2023-12-15", "2024-03-15"];
const STRIKES = Array.from({ length: 100 }, (_, i) => [400 + i]);
const PUTS = [STRIKES, EXPIRIES[1], null, null, "american put"];
const BOOK = [
  ["type", "strike", "expiry", "quantity"],
  ...EXPIRIES.flatMap((expiry) =>
    [420, 435, 445, 450, 460, 470].map((strike) => [
      strike > 450 ? "american call" : "american put",
      strike,
      expiry,
      1,
    ]),
  ),
];
const SPOTS = [["spot"], ...Array.from({ length: 11 }, (_, i) => [(i - 5) / 50])];
const VOLS = [["vol", -0.04, -0.02, 0, 0.02, 0.04]];
const BARRIER = "product=barrier; type=put; strike=450; maturity=1; dates=252; barrier=380; kind=down-out";
const AUTOCALL =
  "product=autocall; strike=450; maturity=2; dates=8; trigger=450; couponBarrier=360; barrier=315; coupon=0.02";

const row = (name, model, mostQ, runs, call) => ({
  name: `${name}, ${model} on SPY`,
  needsData: true,
  run() {
    const quotes = dataRows("raw/spy_2023-09-14_cboe.csv");
    const [fit, market] = [CALIBRATE(model, quotes), MARKET(quotes)];
    return inQ(
      medianTime(runs, () => call(fit, market)),
      mostQ,
    );
  },
});

export const FITTED_EXOTICS = [
  row("One American put", "JH-TERM", 3, 2, (...on) => PRICE(...on, 450, ...PUTS.slice(1))),
  row("100 American strikes", "JH-SMILE", 5, 2, (...on) => PRICE(...on, ...PUTS)),
  row("The same with five Greeks", "JH-SMILE", 15, 1, (...on) =>
    GREEKS(...on, ...PUTS, "delta, gamma, vega, theta, rho"),
  ),
  row("30 Americans over 11 × 5 spots and vols", "JH-SMILE", 60, 1, (...on) =>
    SCENARIO(...on, BOOK, SPOTS, VOLS),
  ),
  row("A one-year daily barrier", "JH-SMILE", 5, 2, (...on) => EXOTIC(...on, BARRIER)),
  row("A two-year autocall with its Greeks", "JH-TERM", 3, 2, (...on) =>
    EXOTIC(...on, AUTOCALL, null, null, "view=detail"),
  ),
];
