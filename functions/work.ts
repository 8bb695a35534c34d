// Everything that a worker can be asked for: the worksheet functions, and the steps of those that are spread out.

import { enterComparison, planComparison, rankComparison } from "../src/sheet/compare.js";
import * as sheet from "../src/sheet/index.js";

export const WORK = { ...sheet, planComparison, enterComparison, rankComparison };
