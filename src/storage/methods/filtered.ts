import type { FullInfluence } from "../../models/influence/full-influence.js";
import type { JointInfluence } from "../../models/influence/joint-influence.js";
import type { JointSlopes } from "../../models/influence/joint-slopes.js";
import type { FilteredState } from "../../risk/filtered/filtered.js";
import { list } from "../../schema/collections.js";
import { lazy, optional } from "../../schema/modifiers.js";
import { record } from "../../schema/records.js";
import { doubles, number, oneOf, text } from "../../schema/scalars.js";
import type { Schema } from "../../schema/schema.js";
import { jointFilter } from "./joint-filter.js";

const slopes: Schema<JointSlopes> = record({
  margins: list(record({ mean: doubles, variance: doubles })),
  qByA: doubles,
  qByB: doubles,
});

const fullInfluence: Schema<FullInfluence> = record({
  tangent: record({
    directions: record({
      margins: list(record({ indexes: list(number), errors: list(doubles) })),
      a: doubles,
      b: doubles,
      target: list(doubles),
    }),
    q: list(doubles),
  }),
  nu: optional(doubles),
  level: doubles,
  whitening: optional(record({ mean: list(doubles), covariance: list(doubles) })),
});

const jointInfluence: Schema<JointInfluence> = record({
  margins: list(
    record({ indexes: list(number), errors: list(doubles), level: doubles, drift: doubles, nu: optional(doubles) }),
  ),
  a: optional(doubles),
  b: optional(doubles),
  nu: optional(doubles),
  level: doubles,
  target: optional(record({ correlation: doubles, residuals: list(doubles), squares: list(doubles) })),
});

export const filtered: Schema<FilteredState> = record({
  filter: jointFilter,
  memoryKind: optional(oneOf("symmetric", "cholesky", "residuals", "returns")),
  memory: doubles,
  slopes: optional(slopes),
  errors: optional(
    record({ full: optional(fullInfluence), influence: optional(jointInfluence), sizeError: optional(doubles) }),
  ),
  shadows: optional(
    record({ filters: list(jointFilter), averages: list(record({ mean: doubles, covariance: doubles })) }),
  ),
  replicas: optional(list(lazy(() => filtered))),
  bent: optional(record({ symbols: list(text), bar: number })),
});
