import kafkajs from "kafkajs";
import { CODECS, type Codec } from "../codecs.js";
import type { Connection } from "./connections.js";

/**
 * Where kafkajs decodes a fetch itself, it takes codecs only from its table for the whole process. So that table is
 * left alone until such a fetch fails for want of one, and then only its gaps are filled.
 */
export function supplyMissingCodecs(connection: Connection): void {
  const send = connection.send.bind(connection);
  connection.send = (exchange) => {
    const { request, response } = exchange;
    if (request.apiName !== "Fetch") return send(exchange);
    const decode = (bytes: Buffer): Promise<unknown> =>
      response.decode(bytes).catch((error: unknown) => {
        if (!isNotImplemented(error)) throw error;
        fillGaps();
        return response.decode(bytes);
      });
    return send({ ...exchange, response: { ...response, decode } });
  };
}

function fillGaps(): void {
  const shared: Record<number, () => unknown> = kafkajs.CompressionCodecs;
  for (const [compression, codec] of CODECS) if (isGap(shared[compression])) shared[compression] = (): Codec => codec;
}

/** In place of a codec that it lacks, kafkajs has a function that throws. */
function isGap(entry: () => unknown): boolean {
  try {
    entry();
    return false;
  } catch (error) {
    return isNotImplemented(error);
  }
}

function isNotImplemented(error: unknown): boolean {
  return error instanceof Error && error.name === "KafkaJSNotImplemented";
}
