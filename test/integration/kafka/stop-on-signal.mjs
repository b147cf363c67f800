// Reads and writes a topic until SIGTERM, and then exits only if nothing is left open.
import { kafkaSink } from "../../../dist/connectors/kafka/sink.js";
import { kafkaSource } from "../../../dist/connectors/kafka/source.js";
import { fieldReader, tickCodec } from "../../../dist/src/market/tick-codec.js";

const config = { name: "feed", brokers: [process.argv[2]], topic: process.argv[3], fromBeginning: true };
const log = { debug() {}, info() {}, warn() {}, error() {} };
const abort = new AbortController();
const sink = kafkaSink(config, () => "key", log);
process.once("SIGTERM", () => abort.abort());
sink.write([{}]).catch(() => undefined);
const reading = kafkaSource(config, tickCodec(fieldReader()), log)
  .open(abort.signal)
  .forEach(({ value, release }) => {
    console.log(value.kind);
    if (value.kind !== "batch") release();
  });
console.log("started");
await reading;
await sink.close();
console.log("stopped");
