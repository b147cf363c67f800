import { z } from "zod";
import { fileSink, kafkaSink } from "./connectors.js";

export const sink = z.discriminatedUnion("type", [fileSink, kafkaSink]);
export const deadLetter = z.discriminatedUnion("type", [fileSink, kafkaSink]);

export type SinkConfig = z.output<typeof sink>;
export type DeadLetterConfig = z.output<typeof deadLetter>;
