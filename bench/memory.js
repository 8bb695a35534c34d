/** Large work, each piece in a process of its own so that its peak memory can be read. */
import { execFileSync } from "node:child_process";
import { figure } from "./measure.js";

const MOST_MB = 500;

/** The time of one cold call, and the whole process's peak. */
export function alone(setUp, call) {
  const script = `
    import { CALIBRATE, EXOTIC, GREEKS, PRICE, SCENARIO } from "tcl-excel/sheet";
    import { largeChain, MILLION_CELLS } from "${new URL("large-inputs.js", import.meta.url)}";
    import { dataRows } from "${new URL("measure.js", import.meta.url)}";
    const input = ${setUp};
    const began = performance.now();
    ${call};
    console.log(JSON.stringify({ ms: performance.now() - began, mb: process.resourceUsage().maxRSS / 1024 }));`;
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "--eval", script], { encoding: "utf8" }),
  );
}

export const withinMemory = ({ ms, mb }, mostMb = MOST_MB) => ({
  measured: `${figure(mb)} MB, ${figure(ms)} ms`,
  target: `under ${mostMb} MB`,
  met: mb < mostMb,
});

const fitOf = (rows) => alone(`largeChain(${rows})`, 'CALIBRATE("Heston", input)');

function growth() {
  const [small, large] = [6000, 60_000].map(fitOf);
  const [time, memory] = [large.ms / small.ms, large.mb / small.mb];
  return {
    measured: `${figure(time)}× the time, ${figure(memory)}× the memory`,
    target: "at most 12×",
    met: Math.max(time, memory) <= 12,
  };
}

const HESTON = "Heston(v0=0.04, kappa=1.5, theta=0.04, sigma=0.5, rho=-0.7)";

export const MEMORY = [
  {
    name: "A million-cell PRICE",
    run: () => withinMemory(alone("MILLION_CELLS", `PRICE("${HESTON}", ...input)`)),
  },
  { name: "A 60,000-row Heston fit", run: () => withinMemory(fitOf(60_000)) },
  { name: "A 60,000-row fit against a 6,000-row one", run: growth },
];
