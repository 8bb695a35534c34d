// Everything that a worker can be asked for: the worksheet functions, the steps into which COMPARE and books are split,
// and the task pane's reports.

import type { Progress } from "../../../src/calibration/settings.js";
import type { Cell } from "../../../src/common/cells.js";
import { noAnswer } from "../../../src/common/errors.js";
import { type FileSettings, tableFromFile } from "../../../src/market/files/read-file.js";
import { chainReport } from "../../../src/reports/chain-report.js";
import { fitReport } from "../../../src/reports/fit-report.js";
import { fittedParameters } from "../../../src/reports/fitted-parameters.js";
import { estimableModels, estimateReport, historySummary } from "../../../src/reports/history/reports.js";
import { shortList, trial } from "../../../src/reports/suggestion/trial.js";
import { IN_PARTS, type Part, WorthSharing } from "../../../src/risk/parts.js";
import { calibrateReportingTo } from "../../../src/sheet/functions/fitting/calibrate.js";
import {
  enterComparison,
  planComparison,
  rankComparison,
} from "../../../src/sheet/functions/fitting/compare.js";
import { filterTable } from "../../../src/sheet/functions/fitting/filter.js";
import { estimateBlock } from "../../../src/sheet/functions/fitting/returns.js";
import { explanation } from "../../../src/sheet/functions/scenarios/explain.js";
import { portfolioTable } from "../../../src/sheet/functions/scenarios/portfolio.js";
import { scenarioGrid } from "../../../src/sheet/functions/scenarios/scenario.js";
import * as sheet from "../../../src/sheet/index.js";

/** A report travels as JSON, in one cell. */
function inOneCell<Args extends unknown[]>(
  report: (...args: Args) => object,
): (...args: Args) => sheet.Result {
  return (...args) => [[JSON.stringify(report(...args))]];
}

/** The cells of a file whose bytes come in base 64, under a row that holds the rest of its `FileTable` as JSON. */
async function readFile(base64: sheet.Argument, settings: sheet.Argument): Promise<sheet.Result> {
  const bytes = Uint8Array.from(atob(String(base64)), (byte) => byte.charCodeAt(0));
  const { rows, ...about } = await tableFromFile(bytes, JSON.parse(String(settings)) as FileSettings);
  // An error is given as its text, as it is when the pane reads a sheet.
  const shown = (cell: Cell): number | string =>
    typeof cell === "number" ? cell : cell instanceof Error ? cell.message : String(cell ?? "");
  return [[JSON.stringify(about)], ...rows.map((row) => row.map(shown))];
}

const BOOKS = { PORTFOLIO: portfolioTable, SCENARIO: scenarioGrid, EXPLAIN: explanation };

function partOfBook(part: sheet.Argument, name: sheet.Argument, ...args: sheet.Argument[]): sheet.Result {
  try {
    return BOOKS[name as keyof typeof BOOKS](args, part as Part);
  } catch (error) {
    throw error instanceof WorthSharing ? noAnswer(IN_PARTS) : error;
  }
}

const WORK = {
  ...sheet,
  partOfBook,
  planComparison,
  enterComparison: enterComparison.bind(null, undefined),
  rankComparison,
  readFile,
  chainReport: inOneCell(chainReport),
  fitReport: inOneCell(fitReport),
  shortList: inOneCell(shortList),
  trial: inOneCell(trial),
  estimableModels,
  fittedParameters,
  historySummary: inOneCell(historySummary),
  estimateReport: inOneCell((...args: sheet.Argument[]) => estimateReport(args)),
};

export type Work = typeof WORK;

export function workReportingTo(onProgress: (progress: Progress) => void): Work {
  return {
    ...WORK,
    CALIBRATE: calibrateReportingTo.bind(null, onProgress),
    enterComparison: enterComparison.bind(null, onProgress),
    ESTIMATE: (...args) => estimateBlock(args, onProgress),
    FILTER: (...args) => filterTable(args, onProgress),
    estimateReport: inOneCell((...args) => estimateReport(args, onProgress)),
  };
}
