// All that workbooks, scripts and programs can depend on, as lists of names.

import { calibrateCommand } from "../../cli/commands/calibrate.js";
import { compareCommand } from "../../cli/commands/compare.js";
import { estimateCommand } from "../../cli/commands/estimate.js";
import { explainCommand } from "../../cli/commands/explain.js";
import { marketCommand } from "../../cli/commands/market.js";
import { portfolioCommand } from "../../cli/commands/portfolio.js";
import { priceCommand } from "../../cli/commands/price.js";
import { quotesCommand } from "../../cli/commands/quotes.js";
import { scenarioCommand } from "../../cli/commands/scenario.js";
import { strikeCommand } from "../../cli/commands/strike.js";
import * as core from "../../src/index.js";
import * as sheet from "../../src/sheet/index.js";
import { builtFunctions } from "../addin/excel.js";

const keyed = (items, entryOf) => Object.fromEntries(items.flatMap(entryOf));

export const functions = () =>
  keyed(builtFunctions(), ({ id, name, parameters }) => [
    [
      `${id} as TCL.${name}`,
      parameters.map(({ name, optional, repeating }) => {
        const spelling = repeating ? `${name}…` : name;
        return optional ? `[${spelling}]` : spelling;
      }),
    ],
  ]);

export const models = () =>
  keyed(core.CATALOGUE, ({ name, parameters, physical }) => [
    [name, Object.keys(parameters)],
    ...(physical ? [[`${name}, physical`, Object.keys(physical.parameters)]] : []),
  ]);

export const exported = () => ({
  "tcl-excel": Object.keys(core).sort(),
  "tcl-excel/sheet": Object.keys(sheet).sort(),
});

const COMMANDS = [
  calibrateCommand,
  compareCommand,
  estimateCommand,
  explainCommand,
  marketCommand,
  portfolioCommand,
  priceCommand,
  quotesCommand,
  scenarioCommand,
  strikeCommand,
];

export const commands = () =>
  keyed(
    COMMANDS.map((command) => command()),
    (command) => [
      [
        command.name(),
        [
          ...command.registeredArguments.map((argument, i) => `argument ${i + 1}: ${argument.name()}`),
          ...command.options.map(({ flags }) => flags.replace(/<.*>/, "<value>")).sort(),
        ],
      ],
    ],
  );
