import type { BlendState } from "../../risk/blend/state.js";
import { list } from "../../schema/collections.js";
import { optional } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { bytes, doubles, number } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { jointFilter } from "./joint-filter.js";

export const blendState: Schema<BlendState> = record({
  filter: jointFilter,
  pasts: list(record({ returns: doubles, residuals: doubles, observed: bytes })),
  handover: optional(
    record({
      barsLeft: number,
      volatilityRatios: doubles,
      leverages: doubles,
      residuals: list(doubles),
    }),
  ),
});
