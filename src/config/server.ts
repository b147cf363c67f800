import { z } from "zod";
import { text } from "./values.js";

export const server = z.strictObject({
  host: text.default("127.0.0.1"),
  /** 0 takes any free port. */
  port: z.int().min(0).max(65_535).default(9464),
});

export type ServerConfig = z.output<typeof server>;
