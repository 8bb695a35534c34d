import { isoDate } from "../../../src/common/calendar.js";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { BucketTable } from "../../shared/results/bucket-table.js";
import { Assumptions } from "../../shared/results/notes.js";
import { ParameterTable } from "../../shared/results/parameter-table.js";
import type { Fit } from "../../shared/results/study.js";
import { tenor } from "../../ui/format.js";
import { ErrorMap } from "./error-map.js";
import { MissCharts, PaceChart, SmileChart, TermStructure, ThroughTime } from "./fit-charts.js";
import { OutlierTable } from "./outlier-table.js";
import { expiryName, type QuotesPlace } from "./quote-name.js";
import { RichAndCheapTables } from "./rich-and-cheap.js";
import { SmileGrid } from "./smile-grid.js";

/** In years. The smile shown first is the nearest to this, where a chain is usually rich in strikes. */
const FIRST_SHOWN_MATURITY = 0.2;

function Choice({
  label,
  options,
  index,
  onChoose,
}: {
  label: string;
  options: readonly string[];
  index: number;
  onChoose: (index: number) => void;
}): VNode {
  return (
    <label class="field">
      {label}
      <select value={index} onChange={({ currentTarget }) => onChoose(currentTarget.selectedIndex)}>
        {options.map((text, i) => (
          <option value={i}>{text}</option>
        ))}
      </select>
    </label>
  );
}

/** The index of the item whose `keyOf` is nearest. A choice kept by value survives a change of date or of fit. */
function nearest<Item>(items: readonly Item[], keyOf: (item: Item) => number, wanted: number): number {
  const distance = (i: number): number => Math.abs(keyOf(items[i]) - wanted);
  return items.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), 0);
}

export function FitDetails({
  fit: {
    block,
    annotations,
    report: { dates, buckets, clock, outliers },
  },
  ...place
}: QuotesPlace & { fit: Fit }): VNode {
  const [wantedDate, setDate] = useState<number>();
  const [wantedMaturity, setMaturity] = useState(FIRST_SHOWN_MATURITY);
  const day =
    wantedDate === undefined ? dates.length - 1 : nearest(dates, ({ date = 0 }) => date, wantedDate);
  const { smiles, richAndCheap } = dates[day];
  const expiry = nearest(smiles, ({ maturity }) => maturity, wantedMaturity);
  return (
    <>
      <div class="fields">
        {dates.length > 1 && (
          <Choice
            label="Quote date"
            options={dates.map(({ date }) => (date === undefined ? "undated" : isoDate(date)))}
            index={day}
            onChoose={(i) => setDate(dates[i].date)}
          />
        )}
        <Choice
          label="Expiry"
          options={smiles.map(
            (smile) => expiryName(smile) + (smile.expiry === undefined ? "" : ` (${tenor(smile.maturity)})`),
          )}
          index={expiry}
          onChoose={(i) => setMaturity(smiles[i].maturity)}
        />
      </div>
      <SmileChart smile={smiles[expiry]} />
      <MissCharts smile={smiles[expiry]} />
      <SmileGrid smiles={smiles} chosen={expiry} onChoose={(i) => setMaturity(smiles[i].maturity)} />
      <RichAndCheapTables {...richAndCheap} {...place} />
      <OutlierTable outliers={outliers} isPanel={dates.length > 1} {...place} />
      <ErrorMap smiles={smiles} />
      <TermStructure smiles={smiles} />
      {clock.knots.length > 1 && <PaceChart clock={clock} />}
      {dates.length > 1 && <ThroughTime dates={dates} />}
      <BucketTable buckets={buckets} />
      <ParameterTable block={block} />
      <Assumptions notes={annotations.notes} />
    </>
  );
}
