import type { VNode } from "preact";
import { DAYS_PER_YEAR, isoDate } from "../../../src/common/calendar.js";
import type { DateReport, Plotted, FitReport, SmileReport } from "../../../src/reports/fit-report.js";
import { LineChart, type Point, type Series } from "../../ui/charts/line-chart.js";
import { fixedPercent, percent, significant, tenor } from "../../ui/format.js";

const orGap = (figure: Plotted): number => figure ?? NaN;

export function smileCurves({ points }: SmileReport): [model: Series, market: Series] {
  return [
    { name: "Model", points: points.map(([strike, , model]) => [strike, orGap(model)]) },
    { name: "Market", kind: "dots", points: points.map(([strike, market]) => [strike, market]) },
  ];
}

export function SmileChart({ smile }: { smile: SmileReport }): VNode {
  const { points, maturity, ivrmse } = smile;
  const spreads = points.flatMap(([strike, , , bid, ask]): Point[] =>
    bid !== null && ask !== null ? [[strike, bid, ask]] : [],
  );
  const series: Series[] = smileCurves(smile);
  if (spreads.length > 0) series.push({ name: "Bid–ask", kind: "bars", points: spreads });
  return (
    <LineChart
      title={`Smile at ${tenor(maturity)}: RMSE ${ivrmse === null ? "n/a" : fixedPercent(ivrmse)}`}
      xLabel="Strike"
      yLabel="Implied vol"
      series={series}
      formatX={(strike) => significant(strike, 7)}
      formatY={percent}
    />
  );
}

export function TermStructure({ smiles }: { smiles: readonly SmileReport[] }): VNode {
  const pointsOf = (side: "market" | "model"): Point[] =>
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
