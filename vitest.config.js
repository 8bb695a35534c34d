import { defineConfig } from "vitest/config";

const BUILT = ["addin", "cli", "pane", "release"].map((folder) => `test/${folder}/**/*.test.ts`);
const MOCKING = ["test/addin/error-log.test.ts", "test/release/contract.test.ts"];
const LONG = ["test/**/*.slow.test.ts"];
const WEBKIT = ["test/webkit/*.test.ts"];
const TIMEOUTS = { testTimeout: 60_000, hookTimeout: 120_000 };

// Test files share one loaded and compiled copy of the source, but for those that replace a module with a mock.
const project = (name, include, settings) => ({
  test: { name, include, isolate: false, ...TIMEOUTS, ...settings },
});
const globalSetup = "test/addin/build.ts";

// `npm test` runs "core", and `npm run test:slow` the rest. Few machines have WebKit, so it runs apart.
const USUAL = [
  project("core", ["test/**/*.test.ts"], { exclude: [...BUILT, ...LONG, ...WEBKIT] }),
  project("long", LONG, { testTimeout: 300_000 }),
  project("built", BUILT, { globalSetup, exclude: MOCKING }),
  project("mocking", MOCKING, { globalSetup, isolate: true }),
];

export default defineConfig(({ mode }) => ({
  test: {
    coverage: { include: ["src/**"], reporter: ["text-summary", "html"] },
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    projects: mode === "webkit" ? [project("webkit", WEBKIT, { globalSetup })] : USUAL,
  },
}));
