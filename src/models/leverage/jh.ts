import { affineTransform } from "../affine.js";
import { infiniteVarianceCaution } from "../levy/cgmy.js";
import { defineModel } from "../model.js";
import {
  JUMP_CONSTRAINTS,
  JUMP_PARAMETERS,
  jumpLeverageEquation,
  SELF_EXCITING_SUBSTITUTES,
  selfExcitingStarts,
} from "./cgmy-leverage.js";
import { LEVERAGE_FAMILY } from "./heston.js";

export const JH = defineModel({
  name: "JH",
  family: LEVERAGE_FAMILY,
  summary:
    "Pure-jump Heston: falls raise the rate of further jumps. Fits short and long maturities together.",
  source: "Ballotta and Rayée (2022)",
  parameters: JUMP_PARAMETERS,
  constraints: JUMP_CONSTRAINTS,
  substitutes: SELF_EXCITING_SUBSTITUTES,
  caution: infiniteVarianceCaution,
  transform: (values) => affineTransform(values.v0, jumpLeverageEquation(values)),
  starts: selfExcitingStarts,
});
