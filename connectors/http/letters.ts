import { list } from "../../src/schema/collections.js";
import { either, optional } from "../../src/schema/modifiers.js";
import { plain } from "../../src/schema/plain.js";
import { record } from "../../src/schema/records.js";
import { number, oneOf, text } from "../../src/schema/scalars.js";
import type { Schema } from "../../src/schema/schema.js";
import { letterOf } from "../../src/storage/cluster.js";
import { REASONS } from "./failure.js";
import type { Answer, Question } from "./questions.js";

const question: Schema<Question> = record({
  name: text,
  request: record({
    caller: record({
      name: optional(text),
      roles: list(oneOf("read", "trade", "approve")),
      portfolios: optional(list(text)),
    }),
    params: plain,
    query: plain,
    body: plain,
    gathered: optional(plain),
  }),
});

const answer: Schema<Answer> = either(
  record<Extract<Answer, { failure: object }>>({
    failure: record({
      reason: oneOf(...REASONS),
      message: text,
      causes: list(record({ index: optional(number), field: optional(text), message: text })),
    }),
  }),
  record<Extract<Answer, { value: unknown }>>({ value: plain }),
);

/** A request to the API and a shard's answer, on their way between the instances of a cluster. */
export const LETTER = letterOf(question, answer);
