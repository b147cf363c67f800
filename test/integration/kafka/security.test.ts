import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { kafkaPublisher } from "../../../connectors/kafka/sink.js";
import { runTool } from "./java.js";
import { startLocalBroker } from "./local-broker.js";
import { awaitGroupCoordinator, createTopic } from "./topics.js";
import { recordingLog, tick, watchSource } from "./watch-source.js";

const folder = mkdtempSync(join(tmpdir(), "tailwatch-"));
const file = (name) => join(folder, name);
const [username, password] = ["monitor", randomUUID()];
const trust = { ca: file("broker.crt") };
const identity = { cert: file("client.crt"), key: file("client.key") };
const MECHANISMS = ["plain", "scram-sha-256", "scram-sha-512"];
let broker = null;

function selfSign(name) {
  const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
  const output = ["-keyout", file(`${name}.key`), "-out", file(`${name}.crt`)];
  return runTool("openssl", [...request.split(" "), ...output], "OpenSSL");
}

beforeAll(async () => {
  await Promise.all(["broker", "client"].map(selfSign));
  writeFileSync(file("broker.pem"), `${readFileSync(file("broker.key"))}${readFileSync(file("broker.crt"))}`);
  const login = (module, options = "") => `org.apache.kafka.common.security.${module} required ${options};`;
  broker = await startLocalBroker({
    listeners: { TLS: "SSL", MUTUAL: "SSL", SASL: "SASL_SSL", BARESASL: "SASL_PLAINTEXT" },
    settings: {
      "ssl.keystore.type": "PEM",
      "ssl.keystore.location": file("broker.pem"),
      "ssl.truststore.type": "PEM",
      "ssl.truststore.location": identity.cert,
      "listener.name.mutual.ssl.client.auth": "required",
      "listener.name.sasl.sasl.enabled.mechanisms": MECHANISMS.join().toUpperCase(),
      "listener.name.sasl.plain.sasl.jaas.config": login("plain.PlainLoginModule", `user_${username}="${password}"`),
      "listener.name.sasl.scram-sha-256.sasl.jaas.config": login("scram.ScramLoginModule"),
      "listener.name.sasl.scram-sha-512.sasl.jaas.config": login("scram.ScramLoginModule"),
      "listener.name.baresasl.sasl.enabled.mechanisms": "SCRAM-SHA-256",
      "listener.name.baresasl.scram-sha-256.sasl.jaas.config": login("scram.ScramLoginModule"),
    },
    formatArguments: [256, 512].map((bits) => `--add-scram=SCRAM-SHA-${bits}=[name=${username},password=${password}]`),
  });
  await awaitGroupCoordinator(broker.brokers);
});

afterAll(async () => {
  await broker?.remove();
  rmSync(folder, { recursive: true });
});

const connection = async (listener, settings) => ({
  brokers: [broker.addresses[listener]],
  topic: await createTopic(broker.brokers),
  ...settings,
});

test.each([
  ["TLS", "TLS", { tls: trust }],
  ["a client certificate", "MUTUAL", { tls: { ...trust, ...identity } }],
  ["SASL without TLS", "BARESASL", { sasl: { mechanism: "scram-sha-256", username, password } }],
  ...MECHANISMS.map((mechanism) => [mechanism, "SASL", { tls: trust, sasl: { mechanism, username, password } }]),
])("writes and reads with %s", async (_name, listener, settings) => {
  const config = await connection(listener, settings);
  const publisher = kafkaPublisher(config, recordingLog());
  await publisher.send([{ key: "AAA", value: tick(1) }]);
  await publisher.close();
  await watchSource(config).caughtUp(0, [1]);
});

test.each(MECHANISMS)("a wrong %s password is reported and not shown", async (mechanism) => {
  const wrong = randomUUID();
  const config = await connection("SASL", { tls: trust, sasl: { mechanism, username, password: wrong } });
  const feed = watchSource(config);
  await feed.failsWith(/authentication failed.*check `sasl`/);
  const refusal = await kafkaPublisher(config, feed.log)
    .send([{ key: "", value: "" }])
    .catch((error) => error.message);
  expect(refusal).toMatch(/authentication failed/);
  expect([refusal, ...feed.causes(), ...feed.log.lines].join()).not.toContain(wrong);
});

test.each([
  ["an untrusted broker", "TLS", { tls: true }, /self-signed certificate/],
  ["a missing client certificate", "MUTUAL", { tls: trust }, /certificate|check `tls`/],
  ["TLS to a plain port", "PLAINTEXT", { tls: trust }, /TLS/],
  ["no TLS to a TLS port", "TLS", {}, /check `tls` and `sasl`/],
  ["no credentials", "SASL", { tls: trust }, /check `tls` and `sasl`/],
  ["a mechanism that is off", "BARESASL", { sasl: { mechanism: "plain", username, password } }, /SASL mechanism/],
])("%s is reported", async (_name, listener, settings, cause) => {
  const feed = watchSource(await connection(listener, settings));
  await feed.failsWith(/./);
  expect(feed.messages[0].cause).toMatch(cause);
});

test("a key that is not the certificate's is refused at once", () => {
  const config = { brokers: broker.brokers, topic: "ticks", tls: { ...identity, key: file("broker.key") } };
  expect(() => kafkaPublisher(config, recordingLog())).toThrow(/cannot use tls.key .*broker.key with tls.cert/);
});
