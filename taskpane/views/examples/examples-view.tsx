import type { VNode } from "preact";
import type { Services } from "../../shared/services.js";
import { omissionText } from "../../shared/writing/placement.js";
import { messageOf } from "../../ui/message-bar.js";
import { cellAt } from "../../workbook/areas.js";
import { Layout } from "../../workbook/layout.js";
import { CHECKLIST } from "./checklist/checklist.js";
import { HISTORICAL_VAR } from "./historical-var.js";
import { MODEL_RISK } from "./model-risk.js";
import { PNL_EXPLAINED } from "./pnl-explained.js";
import { type Example, EXAMPLES } from "./worked-sheets.js";

async function insertExample(
  { workbook, notify }: Services,
  { title, summary, fill }: Example,
): Promise<void> {
  const layout = new Layout();
  layout.place(0, 0, [[summary]]);
  fill(layout);
  try {
    const sheet = await workbook.addSheet(title);
    const omitted = await workbook.write(cellAt(sheet, 0, 0), layout.entries, layout);
    notify(`Added the sheet ${sheet}.${omissionText(omitted)}`);
  } catch (error) {
    notify(messageOf(error), "error");
  }
}

export function ExamplesView({ services }: { services: Services }): VNode {
  return (
    <>
      <h2>Worked examples</h2>
      <p>Each goes on a new sheet, as live formulas that you can change.</p>
      {[...EXAMPLES, PNL_EXPLAINED, HISTORICAL_VAR, MODEL_RISK, CHECKLIST].map((example) => (
        <div key={example.title} class="card">
          <h3>{example.title}</h3>
          <p>{example.summary}</p>
          <button
            aria-label={`Insert sheet: ${example.title}`}
            onClick={() => void insertExample(services, example)}
          >
            Insert sheet
          </button>
        </div>
      ))}
    </>
  );
}
