import { expect, test } from "vitest";
import { kafkaSink } from "../../../connectors/kafka/sink.js";
import { kafkaSource } from "../../../connectors/kafka/source.js";
import { InputError } from "../../../src/errors.js";
import { fieldReader, tickCodec } from "../../../src/market/tick-codec.js";
import { scratchFolder } from "../../support/scratch.js";

const connection = (tls) => ({ name: "feed", brokers: ["127.0.0.1:1"], topic: "ticks", tls });

test.each([
  ["source", (tls) => kafkaSource(connection(tls), tickCodec(fieldReader()), console)],
  ["sink", (tls) => kafkaSink(connection(tls), String, console)],
])("a %s refuses unusable TLS files when it is made", (_name, make) => {
  const folder = scratchFolder();
  const notPem = folder.write("notes.txt", "not a certificate");
  for (const [tls, message] of [
    [{ ca: folder.path("absent.pem") }, /absent\.pem: tls\.ca .*ENOENT/],
    [{ ca: notPem }, /notes\.txt: tls\.ca .*PEM certificate/],
    [{ cert: notPem }, /give both or neither/],
  ]) {
    expect(() => make(tls)).toThrow(InputError);
    expect(() => make(tls)).toThrow(message);
  }
});
