/**
 * Revalues an American option by backward induction on one lattice. Left to itself, the engine would choose a
 * resolution for each bumped price, and the difference of two prices would hold the difference of their errors.
 */
import { type Model, transformOf } from "../../../models/model.js";
import { scheduleOf } from "../../../models/schedule/scheduled-model.js";
import type { Valuation } from "../../../valuation/old/exotic.js";
import { latticeFor } from "../../induction/induction.js";
import { Lattice } from "../../induction/lattice.js";
import { exercisePlan, type Plan } from "../../induction/plans.js";
import { refine } from "../../induction/refinement.js";
import type { AmericanTerms } from "./periods.js";

/** As a share of the spot. Any looser, and theta is far out beside the exercise boundary. */
const TOLERANCE = 6e-5;

function planOf(model: Model, { type, strike, maturity, curves }: AmericanTerms): Plan {
  return exercisePlan(curves, { product: "american", type, strike, maturity }, scheduleOf(model).changes);
}

/** Prices and deltas under models and terms near these. Induction must apply to the model. */
export function onFixedLattice(
  model: Model,
  terms: AmericanTerms,
): (model: Model, terms: AmericanTerms) => Valuation {
  const lattice = latticeFor(model, planOf(model, terms));
  const { resolution, error } = refine(lattice, TOLERANCE * terms.curves.spot);
  return (bumped, moved) => {
    const isSame = bumped === model && moved === terms;
    const own = isSame
      ? lattice
      : new Lattice(transformOf(bumped).oneState!, planOf(bumped, moved), lattice.layout);
    const [price, slope] = own.value(resolution);
    return { price, error, method: "induction", delta: slope / moved.curves.spot };
  };
}
