// Everything that a worker can be asked for: the worksheet functions, the steps of those that are spread out,
// and the task pane's reports.

import type { Progress } from "../src/calibration/settings.js";
import { calibrateReportingTo } from "../src/sheet/calibrate.js";
import { enterComparison, planComparison, rankComparison } from "../src/sheet/compare.js";
import * as sheet from "../src/sheet/index.js";

const WORK = { ...sheet, planComparison, enterComparison, rankComparison };

export type Work = typeof WORK;

export function workReportingTo(onProgress: (progress: Progress) => void): Work {
  return { ...WORK, CALIBRATE: calibrateReportingTo.bind(null, onProgress) };
}
