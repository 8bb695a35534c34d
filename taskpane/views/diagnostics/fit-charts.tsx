import type { VNode } from "preact";
import { DAYS_PER_YEAR, isoDate } from "../../../src/common/calendar.js";
import type { DateReport, Plotted, FitReport, SmileReport } from "../../../src/reports/fit-report.js";
import { LineChart, type Point, type Series } from "../../ui/charts/line-chart.js";
import { fixedPercent, percent, significant } from "../../ui/format.js";
import { expiryName } from "./quote-name.js";

const orGap = (figure: Plotted): number => figure ?? NaN;

/** The model without its layer. One that has no layer gets no such curve. */
const baseCurve = (points: readonly Point[]): Series[] =>
  points.some(([, vol]) => Number.isFinite(vol)) ? [{ name: "Base model", points }] : [];

const formatStrike = (strike: number): string => significant(strike, 7);

export function smileCurves({ points }: SmileReport): [model: Series, market: Series] {
  return [
    { name: "Model", points: points.map(([strike, , model]) => [strike, orGap(model)]) },
    { name: "Market", kind: "dots", points: points.map(([strike, market]) => [strike, market]) },
  ];
}

export function SmileChart({ smile }: { smile: SmileReport }): VNode {
  const { points, ivrmse } = smile;
  const spreads = points.flatMap(([strike, , , bid, ask]): Point[] =>
    bid !== null && ask !== null ? [[strike, bid, ask]] : [],
  );
  const series: Series[] = smileCurves(smile);
  if (spreads.length > 0) series.push({ name: "Bid–ask", kind: "bars", points: spreads });
  series.push(...baseCurve(points.map(([strike, , , , , base]) => [strike, orGap(base)])));
  return (
    <LineChart
      title={`Smile at ${expiryName(smile)}: RMSE ${ivrmse === null ? "n/a" : fixedPercent(ivrmse)}`}
      xLabel="Strike"
      yLabel="Implied vol"
      series={series}
      formatX={formatStrike}
      formatY={percent}
    />
  );
}

/** A chart for the quotes that have a spread, and one for those that have none. */
export function MissCharts({ smile }: { smile: SmileReport }): VNode {
  return (
    <>
      {smile.misses.map(({ unit, points }) => {
        const level = (name: string, miss: number): Series => ({
          name,
          points: points.map(([strike]) => [strike, miss]),
        });
        const marks = unit === "half-spreads" ? [level("Ask", 1), level("Bid", -1)] : [level("Market", 0)];
        return (
          <LineChart
            key={unit}
            title={`Misses at ${expiryName(smile)}, in ${unit}`}
            xLabel="Strike"
            yLabel="Model less market"
            series={[{ name: "Model", kind: "dots", points }, ...marks]}
            formatX={formatStrike}
            formatY={(miss) => significant(miss, 3)}
          />
        );
      })}
    </>
  );
}

export function TermStructure({ smiles }: { smiles: readonly SmileReport[] }): VNode {
  const pointsOf = (side: keyof SmileReport["atTheMoney"]): Point[] =>
    smiles.map(({ maturity, atTheMoney }) => [maturity * DAYS_PER_YEAR, orGap(atTheMoney[side])]);
  return (
    <LineChart
      title="At-the-money term structure"
      xLabel="Days to expiry"
      yLabel="Implied vol"
      formatY={percent}
      series={[
        { name: "Model", points: pointsOf("model") },
        { name: "Market", kind: "dots", points: pointsOf("market") },
        ...baseCurve(pointsOf("base")),
      ]}
    />
  );
}

/** The periods are drawn equally wide. By their days, the first month's would be lost beside the last year's. */
export function PaceChart({ clock: { knots, paces } }: Pick<FitReport, "clock">): VNode {
  return (
    <>
      <LineChart
        title="Pace through time"
        xLabel="Until day"
        yLabel="Pace"
        formatX={(period) => (period in knots ? significant(knots[period]) : "")}
        series={[
          { name: "Fitted", points: paces.map((pace, period) => [period, pace]) },
          { name: "Calendar", points: paces.map((_, period) => [period, 1]) },
        ]}
      />
      <p class="hint">
        A period that stands above its neighbours is priced for more movement, as for earnings.
      </p>
    </>
  );
}

export function ThroughTime({ dates }: { dates: readonly DateReport[] }): VNode {
  const seriesOf = (name: string, figure: (report: DateReport) => Plotted): Series => ({
    name,
    points: dates.map((report) => [report.date ?? NaN, orGap(figure(report))]),
  });
  const states = Object.keys(dates[0].state).map((name) => seriesOf(name, ({ state }) => state[name]));
  const byDate = { xLabel: "Quote date", formatX: (day: number) => isoDate(Math.round(day)) };
  return (
    <>
      {states.length > 0 && (
        <LineChart title="State through time" yLabel="State" series={states} {...byDate} />
      )}
      <LineChart
        title="Error through time"
        yLabel="Vol RMSE"
        series={[seriesOf("RMSE", ({ ivrmse }) => ivrmse)]}
        formatY={percent}
        {...byDate}
      />
    </>
  );
}
