import type { KafkaConnectionConfig } from "../../src/config/connectors.js";
import { messageOf } from "../../src/errors.js";

/** A line for people: which topic, what went wrong and, where it is known, what to do. */
export function describeFailure(error: unknown, { topic, brokers }: KafkaConnectionConfig): string {
  return `Kafka topic ${topic} at ${brokers.join(",")}: ${explainFailure(error)}`;
}

export function explainFailure(error: unknown): string {
  return explain(rootCause(error));
}

function rootCause(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const inner = error.cause ?? ("errors" in error && Array.isArray(error.errors) ? error.errors[0] : undefined);
  return inner === undefined ? error : rootCause(inner);
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return messageOf(error);
  if (error instanceof RangeError && error.message.includes("call stack"))
    return "a record batch is too long to read; keep the producer's batches under 100,000 records";
  switch ("type" in error ? error.type : error.name) {
    case "UNKNOWN_TOPIC_OR_PARTITION":
      return "the topic does not exist; create it or correct `topic`";
    case "MESSAGE_TOO_LARGE":
      return "a record or batch is larger than the topic allows; raise its max.message.bytes";
    case "KafkaJSSASLAuthenticationError":
      return `${error.message}; check \`sasl\``;
    case "KafkaJSConnectionClosedError":
      return "the broker closed the connection; if it is up, check `tls` and `sasl`";
    case "KafkaJSConnectionError":
      // A host with several addresses fails with a code and no message.
      return error.message.endsWith(": ") && "code" in error ? `${error.message}${error.code}` : error.message;
    default:
      return error.message;
  }
}
