import type { VNode } from "preact";
import type { Outlier } from "../../../src/calibration/review/outliers.js";
import { isoDate } from "../../../src/common/calendar.js";
import { Disclosure } from "../../ui/disclosure.js";
import { counted, fixedPercent, significant, tenor } from "../../ui/format.js";
import type { Area } from "../../workbook/port.js";

/** A longer list stays folded until it is asked for. */
const MOST_UNFOLDED = 10;

export interface QuotesPlace {
  readonly quotesArea?: Area;
  readonly onGoTo: (area: Area) => void;
}

interface OutlierTableProps extends QuotesPlace {
  readonly outliers: readonly Outlier[];
  readonly isPanel: boolean;
}

/** `row` counts from 1 at the top of the quotes. On a sheet it is shown as the sheet numbers it, and leads there. */
function QuoteRow({ row, quotesArea, onGoTo }: QuotesPlace & { row: number }): VNode {
  if (!quotesArea) return <>Row {row}</>;
  const sheetRow = quotesArea.row + row;
  return (
    <button
      type="button"
      class="link"
      title="Select this row in the sheet"
      onClick={() => onGoTo({ ...quotesArea, row: sheetRow - 1, height: 1 })}
    >
      Sheet row {sheetRow}
    </button>
  );
}

export function OutlierTable({ outliers, isPanel, ...place }: OutlierTableProps): VNode {
  if (outliers.length === 0) return <p class="hint">No quote was dropped as an outlier.</p>;
  return (
    <Disclosure
      summary={`Dropped: ${counted(outliers.length, "outlier")}`}
      isWanted={outliers.length <= MOST_UNFOLDED}
    >
      <table class="figures" aria-label="Outliers">
        <thead>
          <tr>
            <th scope="col">Quote</th>
            <th scope="col" class="number">
              Its vol
            </th>
            <th scope="col" class="number">
              Neighbours
            </th>
          </tr>
        </thead>
        <tbody>
          {outliers.map(({ quote: { row, date, maturity, strike, type, iv }, neighbourIv }) => (
            <tr>
              <th scope="row">
                {significant(strike, 7)} {type}, {tenor(maturity)}
                <div class="muted">
                  <QuoteRow row={row} {...place} />
                  {isPanel && date !== undefined && `, ${isoDate(date)}`}
                </div>
              </th>
              <td class="number">{fixedPercent(iv)}</td>
              <td class="number">{fixedPercent(neighbourIv)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Disclosure>
  );
}
