import { isoDate } from "../../../../src/common/calendar.js";
import type { VNode } from "preact";
import type { OptionErrors } from "../../../../src/reports/history/option-errors.js";
import type { OrProblem } from "../../../../src/reports/history/reports.js";
import { BucketTable } from "../../../shared/results/bucket-table.js";
import { Warnings } from "../../../shared/results/notes.js";
import { Percent } from "../../../shared/results/percent.js";
import { LineChart, type Point } from "../../../ui/charts/line-chart.js";
import { percent } from "../../../ui/format.js";
import { MessageBar } from "../../../ui/message-bar.js";
import { hasProblem } from "../estimate.js";
import { YEAR_AXIS, yearOf } from "./year-axis.js";

/** How well the estimate prices the quotes, from the state that the returns give on each date. */
export function OptionErrorFigures({ errors }: { errors: OrProblem<OptionErrors> }): VNode {
  if (hasProblem(errors))
    return <MessageBar kind="error">The quotes could not be scored: {errors.problem}</MessageBar>;
  const { inSample, holdout, notes } = errors;
  const periods = Object.entries({ "In sample": inSample, Holdout: holdout }).flatMap(([name, period]) =>
    period ? { name, ...period } : [],
  );
  const dates = periods.flatMap(({ byDate }) => byDate);
  return (
    <>
      <table class="figures">
        <caption>Option errors from the filtered state</caption>
        <thead>
          <tr>
            <th scope="col">Period</th>
            {["First date", "Quotes", "Vol RMSE"].map((label) => (
              <th scope="col" class="number">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {periods.map(({ name, byDate: [[first]], quotes, ivrmse }) => (
            <tr>
              <th scope="row">{name}</th>
              <td class="number">{isoDate(first)}</td>
              <td class="number">{quotes.toLocaleString("en-US")}</td>
              <td class="number">
                <Percent cell={ivrmse} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Warnings notes={notes} />
      {dates.length > 1 && (
        <>
          {!holdout && (
            <p class="hint">Set To before the last quote date, and the later dates are a holdout.</p>
          )}
          <LineChart
            title="Option error by date"
            yLabel="Vol RMSE"
            series={periods.map(({ name, byDate }) => ({
              name,
              kind: byDate.length > 1 ? "line" : "dots",
              points: byDate.map(([date, error]): Point => [yearOf(date), error ?? NaN]),
            }))}
            formatY={percent}
            {...YEAR_AXIS}
            // Quotes may span only days, and every tick would then name the same month.
            formatTick={YEAR_AXIS.formatX}
          />
        </>
      )}
      {periods.map(({ name, buckets }) => (
        <BucketTable buckets={buckets} period={holdout && name} />
      ))}
    </>
  );
}
