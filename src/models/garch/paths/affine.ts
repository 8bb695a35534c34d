/** Paths of a GARCH model, from the same coefficients as its filter and any transform. */
import type { Factor } from "../../../math/ode/garch-recursion.js";
import { type Increments, tabulatedIncrements } from "../../../math/random/levy-increments.js";
import { varianceRate } from "../../driver.js";
import type { PathGrid, PathSampler } from "../../paths.js";
import { stateToday, valueAt } from "../state.js";
import { activeJump, driftsOf, type Garch, type Jump, jumpInReturn } from "../transform.js";
import { type DailyJump, dailyPaths, type DailyState } from "./daily.js";

/** A table needs a law with a finite E[exp X], which η·y has. At η = 0 the jump that feeds the state is upward, so −y has. */
function fromTables({ xi, eta }: Jump): Increments {
  const scale = eta || -1;
  const scaled = tabulatedIncrements((z) => xi.at(z.times(scale)));
  return (random, time) => scaled(random, time) / scale;
}

function dailyJump(jump: Jump): DailyJump {
  return {
    draw: jump.xi.draw ?? fromTables(jump),
    eta: jump.eta,
    variance: varianceRate(jumpInReturn(jump)),
  };
}

function tomorrow(factor: Factor, state: DailyState, shock: number, jump: number): number {
  const ofShock = shock * (factor.square * shock - 2 * factor.cross * Math.sqrt(state.h));
  return valueAt(factor, state) + ofShock + factor.perJump * jump;
}

export function garchPaths(garch: Garch, grid: PathGrid): PathSampler {
  const { h, s, intensity, components, daysPerYear, mayGoNegative } = garch;
  const { muZ, muY } = driftsOf(garch);
  const jump = activeJump(garch);
  const movesAnything = jump && (jump.eta !== 0 || h.perJump !== 0 || s.perJump !== 0);
  const isIntensity = intensity.perS !== 0;
  const today = stateToday(garch);
  const jumpInShock = garch.feelsWholeShock ? (jump?.eta ?? 0) : 0;
  return dailyPaths(
    {
      daysPerYear,
      mayGoNegative,
      today: { ...today, intensity: valueAt(intensity, today) },
      jump: movesAnything ? dailyJump(jump) : undefined,
      drift: (state) => muZ * state.h + muY * state.intensity,
      advance(state, normal, y): void {
        const shock =
          jumpInShock !== 0 && state.h > 0 ? normal + (jumpInShock * y) / Math.sqrt(state.h) : normal;
        const [nextH, nextS] = [tomorrow(h, state, shock, y), tomorrow(s, state, shock, y)];
        if (components) {
          const nextHY = tomorrow(components.hY, state, shock, y);
          state.qY = tomorrow(components.qY, state, shock, y);
          state.hY = nextHY;
        }
        state.h = nextH;
        state.s = nextS;
        state.intensity = valueAt(intensity, state);
        // An intensity that is held at 0 moves on from there. A long-run component may be negative.
        if (isIntensity && nextS < 0) state.s = 0;
        if (components && state.intensity < 0) state.hY = 0;
      },
    },
    grid,
  );
}
