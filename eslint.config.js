import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { readdirSync } from "node:fs";
import { builtinModules } from "node:module";
import ts from "typescript-eslint";
import { IMPORT_RULES } from "./scripts/import-rules.js";

/** The folders of src/, lowest first. Each may import only from those before it. */
const LAYERS = [
  "common",
  "math",
  "curves",
  "models",
  "instruments",
  "engines",
  "analytics",
  "valuation",
  "risk",
  "market",
  "calibration",
  "estimation",
  "library",
  "sheet",
  "reports",
];
const FRONT_ENDS = ["functions", "taskpane", "cli"];

/** The folders of taskpane/, in the same order. */
const PANE_LAYERS = ["ui", "workbook", "shared", "views", "shell", "demo"];

/** Each folder of taskpane/views/ is a view, so a new one is held to the rules without being listed. */
const VIEWS = readdirSync(new URL("taskpane/views", import.meta.url));

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join("|")})$)`,
  message: "This code also runs in a browser.",
};

const NO_SCHEDULE_INSIDES = {
  regex: "/schedule/(names|term-clock)\\.js$",
  message: "Ask the model's schedule, through schedule/scheduled-model.ts.",
};

function noImportsFrom(files, folders, message) {
  return { files: [files], rules: { "tcl/no-imports-from": ["error", folders, message] } };
}

const inCore = (layer) => `src/${layer}`;
const inPane = (folder) => `taskpane/${folder}`;
const CORE_ORDER = `Imports point one way: ${LAYERS.join(" ← ")} ← ${FRONT_ENDS.join(", ")}.`;
const PANE_ORDER = `Imports point one way: functions ← ${PANE_LAYERS.join(" ← ")}.`;

export default defineConfig(
  globalIgnores(["coverage", "dist", "lib", "release"]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src", ...FRONT_ENDS].map((folder) => `${folder}/**/*.{ts,tsx}`),
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // An adapter whose work is immediate is still async, so that its failures reject as its port promises.
      "@typescript-eslint/require-await": "off",
      // It guards against a lost `this`, and our declarations' methods use none.
      "@typescript-eslint/unbound-method": "off",
    },
  },
  {
    // The core is pure, and knows only the language's own globals: no DOM, no Office, no Node.
    files: ["src/**/*.ts"],
    languageOptions: { parserOptions: { lib: ["es2023"] } },
    rules: {
      "no-undef": "error",
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "Use a seeded generator." },
        { object: "Date", property: "now", message: "A result depends on its arguments alone." },
      ],
    },
  },
  {
    files: ["{src,functions,taskpane,cli}/**/*.{ts,tsx}"],
    plugins: { tcl: { rules: IMPORT_RULES } },
    rules: { "tcl/no-circles": "error" },
  },
  {
    files: ["{src,functions,taskpane}/**/*.{ts,tsx}"],
    rules: { "no-restricted-imports": ["error", { patterns: [NO_NODE] }] },
  },
  noImportsFrom("src/**/*.ts", FRONT_ENDS, CORE_ORDER),
  LAYERS.map((layer, index) =>
    noImportsFrom(
      `src/${layer}/**/*.ts`,
      [...LAYERS.slice(index + 1).map(inCore), ...FRONT_ENDS],
      CORE_ORDER,
    ),
  ),
  {
    // What a schedule's parameters are called, and what kinds there are, is the models' own business.
    files: LAYERS.slice(LAYERS.indexOf("models") + 1).map((layer) => `src/${layer}/**/*.ts`),
    rules: { "no-restricted-imports": ["error", { patterns: [NO_NODE, NO_SCHEDULE_INSIDES] }] },
  },
  noImportsFrom("functions/**/*.ts", ["taskpane"], PANE_ORDER),
  PANE_LAYERS.map((layer, index) =>
    noImportsFrom(`taskpane/${layer}/**/*.{ts,tsx}`, PANE_LAYERS.slice(index + 1).map(inPane), PANE_ORDER),
  ),
  VIEWS.map((view) =>
    noImportsFrom(
      `taskpane/views/${view}/**/*.{ts,tsx}`,
      [...VIEWS.filter((other) => other !== view).map((other) => `views/${other}`), "shell", "demo"].map(
        inPane,
      ),
      "A view imports neither another view nor the shell. Move what views share to taskpane/shared/.",
    ),
  ),
  {
    // Excel shows a message only if what is thrown is its own error, whose type does not extend Error.
    files: ["functions/excel/*.ts"],
    rules: { "@typescript-eslint/only-throw-error": "off" },
  },
  {
    // These parameters are declared for the metadata generator, and passed on as `arguments`.
    files: ["functions/functions.ts"],
    rules: { "prefer-rest-params": "off", "@typescript-eslint/no-unused-vars": ["error", { args: "none" }] },
  },
);
