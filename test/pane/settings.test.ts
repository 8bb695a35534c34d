import { setImmediate as settle } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { loadSettings } from "../../taskpane/shell/settings.js";

const DEFAULTS = { model: "Heston", live: true, starts: 4 };
/** As a released version saved it. Workbooks hold such records, so this one must stay readable. */
const VERSION_1 = '{"version":1,"views":{"fit":{"model":"JH","live":false,"starts":9},"later":{"x":1}}}';

const holding = (saved) => ({ loadSettings: async () => saved, saveSettings: vi.fn(async () => {}) });

test("a saved record is read, and the choices of other views survive a save", async () => {
  const workbook = holding(JSON.parse(VERSION_1));
  const { choices, saveChoices } = await loadSettings(workbook, vi.fn());
  expect(choices("fit", DEFAULTS)).toEqual({ model: "JH", live: false, starts: 9 });

  saveChoices("fit", { model: "VG" });
  saveChoices("fit", { model: "NIG" });
  await settle();
  expect(workbook.saveSettings.mock.calls).toEqual([
    [{ version: 1, views: { fit: { model: "NIG" }, later: { x: 1 } } }],
  ]);
});

test.each([
  [null],
  ["text"],
  [[1]],
  [{ version: 2, views: { fit: { model: "JH" } } }],
  [{ version: 1, views: 7 }],
  [{ version: 1, views: { fit: { model: 3, live: "no", starts: null, unknown: 1 } } }],
])("%j gives the defaults", async (saved) => {
  expect((await loadSettings(holding(saved), vi.fn())).choices("fit", DEFAULTS)).toEqual(DEFAULTS);
});

test("a failure to load gives the defaults, and a failure to save is reported", async () => {
  const refuse = () => Promise.reject(new Error("read-only"));
  const onSaveFailed = vi.fn();
  const { choices, saveChoices } = await loadSettings(
    { loadSettings: refuse, saveSettings: refuse },
    onSaveFailed,
  );
  expect(choices("fit", DEFAULTS)).toEqual(DEFAULTS);
  saveChoices("fit", DEFAULTS);
  await settle();
  expect(onSaveFailed).toHaveBeenCalledWith(new Error("read-only"));
});
