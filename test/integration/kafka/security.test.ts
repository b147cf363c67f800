import { generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { kafkaPublisher } from "../../../connectors/kafka/sink.js";
import { startStandIn } from "../../support/http-stand-in.js";
import { runTool } from "./java.js";
import { startLocalBroker } from "./local-broker.js";
import { awaitGroupCoordinator, createTopic, produce } from "./topics.js";
import { recordingLog, tick, watchSource } from "./watch-source.js";

const folder = mkdtempSync(join(tmpdir(), "tailwatch-"));
const file = (name) => join(folder, name);
const [username, password] = ["monitor", randomUUID()];
const trust = { ca: file("broker.crt") };
const identity = { cert: file("client.crt"), key: file("client.key") };
const MECHANISMS = ["plain", "scram-sha-256", "scram-sha-512"];
const issuer = generateKeyPairSync("rsa", { modulusLength: 2048 });
const keysUrl = pathToFileURL(file("keys.json")).href;
let broker = null;

/** A JWT, whose signature and audience the broker checks. */
function issueToken(audience = "kafka") {
  const nowSeconds = Math.floor(Date.now() / 1000);
  const claims = {
    iss: "desk",
    sub: username,
    aud: audience,
    iat: nowSeconds,
    exp: nowSeconds + 3600,
    jti: randomUUID(),
  };
  const text = [{ alg: "RS256", kid: "1" }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  return `${text}.${sign("sha256", Buffer.from(text), issuer.privateKey).toString("base64url")}`;
}

function selfSign(name) {
  const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
  const output = ["-keyout", file(`${name}.key`), "-out", file(`${name}.crt`)];
  return runTool("openssl", [...request.split(" "), ...output], "OpenSSL");
}

beforeAll(async () => {
  await Promise.all(["broker", "client"].map(selfSign));
  writeFileSync(file("broker.pem"), `${readFileSync(file("broker.key"))}${readFileSync(file("broker.crt"))}`);
  const key = { ...issuer.publicKey.export({ format: "jwk" }), kid: "1", alg: "RS256", use: "sig" };
  writeFileSync(file("keys.json"), JSON.stringify({ keys: [key] }));
  const login = (module, options = "") => `org.apache.kafka.common.security.${module} required ${options};`;
  broker = await startLocalBroker({
    listeners: { TLS: "SSL", MUTUAL: "SSL", SASL: "SASL_SSL", BARESASL: "SASL_PLAINTEXT", OAUTH: "SASL_SSL" },
    systemProperties: { "org.apache.kafka.sasl.oauthbearer.allowed.urls": keysUrl },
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
      "listener.name.oauth.sasl.enabled.mechanisms": "OAUTHBEARER",
      "listener.name.oauth.oauthbearer.sasl.jaas.config": login(
        "oauthbearer.OAuthBearerLoginModule",
        'unsecuredLoginStringClaim_sub="broker"',
      ),
      "listener.name.oauth.oauthbearer.sasl.server.callback.handler.class":
        "org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallbackHandler",
      // kafkajs signs in again 10 s before a session ends, which is here sooner than a broker allows.
      "listener.name.oauth.oauthbearer.connections.max.reauth.ms": 10_500,
      "sasl.oauthbearer.jwks.endpoint.url": keysUrl,
      "sasl.oauthbearer.expected.issuer": "desk",
      "sasl.oauthbearer.expected.audience": "kafka",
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

test("client credentials get a token, and another when the broker refuses it", async () => {
  const clientSecret = `${randomUUID()} +:`;
  const issued = [];
  let grant = () => [401, { error: "invalid_client", error_description: clientSecret }];
  const granting = (audience) => () => {
    issued.push(issueToken(audience));
    return [200, { access_token: issued.at(-1), token_type: "Bearer", expires_in: 3600 }];
  };
  const pems = { cert: readFileSync(file("broker.crt")), key: readFileSync(file("broker.key")) };
  const endpoint = await startStandIn(() => grant(), pems);
  const client = { tokenUrl: `${endpoint.url}/token`, clientId: "monitor", clientSecret, scope: "ticks", tls: trust };
  const sasl = { mechanism: "oauthbearer", ...client, extensions: { logicalCluster: "one" } };
  const config = await connection("OAUTH", { tls: trust, sasl });
  const feed = watchSource(config);
  await feed.failsWith(/token endpoint at \S+ answered 401 Unauthorized \(invalid_client\); check `sasl`/);
  grant = granting("another service");
  await feed.failsWith(/the broker refused the token \(invalid_token\); check `sasl`/);
  grant = granting("kafka");
  const refused = issued.length;
  const publisher = kafkaPublisher(config, feed.log);
  await publisher.send([{ key: "AAA", value: tick(1) }]);
  await publisher.close();
  await feed.caughtUp(0, [1]);

  // One for the source and one for the publisher, however many connections each has.
  expect(issued.length - refused).toBe(2);
  expect(endpoint.requests[0]).toEqual({
    path: "/token",
    authorization: `Basic ${btoa(`monitor:${clientSecret.slice(0, 36)}%20%2B%3A`)}`,
    body: "grant_type=client_credentials&scope=ticks",
  });
  const said = [...feed.causes(), ...feed.log.lines].join();
  for (const secret of [clientSecret.slice(0, 36), ...issued]) expect(said).not.toContain(secret);
});

test("a token file is read again whenever the broker wants a new sign-in", async () => {
  const config = await connection("OAUTH", {
    tls: trust,
    sasl: { mechanism: "oauthbearer", tokenFile: file("token") },
  });
  const renew = (audience) => {
    writeFileSync(file("next-token"), `${issueToken(audience)}\n`);
    renameSync(file("next-token"), file("token"));
  };
  const feed = watchSource(config);
  await feed.failsWith(/`sasl.tokenFile` cannot be read \(ENOENT\)/);
  renew("kafka");
  await produce(broker.brokers, config.topic, [{ value: tick(1) }]);
  await feed.caughtUp(0, [1]);
  const connections = feed.ofKind("connected").length;
  await sleep(2500);
  await produce(broker.brokers, config.topic, [{ value: tick(2) }]);
  await feed.caughtUp(0, [1, 2]);
  expect(feed.log.lines.filter((line) => line.includes("SaslHandshake"))).toEqual([]);
  expect(feed.ofKind("connected")).toHaveLength(connections);

  renew("another service");
  await feed.failsWith(/the broker refused the token/);
  renew("kafka");
  await produce(broker.brokers, config.topic, [{ value: tick(3) }]);
  await feed.caughtUp(0, [1, 2, 3]);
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
