import { GenericContainer, getContainerRuntimeClient, Wait } from "testcontainers";
import { freePorts, SINGLE_NODE_SETTINGS } from "./local-broker.js";

export function hasDockerEngine() {
  return getContainerRuntimeClient().then(
    () => true,
    () => false,
  );
}

class LoopbackContainer extends GenericContainer {
  /** Testcontainers would publish the port on every interface. */
  publishOnLoopback(containerPort, hostPort) {
    this.withExposedPorts({ container: containerPort, host: hostPort });
    this.hostConfig.PortBindings = { [`${containerPort}/tcp`]: [{ HostIp: "127.0.0.1", HostPort: `${hostPort}` }] };
    return this;
  }
}

export async function startContainerBroker() {
  // The broker must advertise its outside port, so that is chosen first.
  const [port] = await freePorts(1);
  const settings = Object.entries({
    ...SINGLE_NODE_SETTINGS,
    "controller.quorum.voters": "1@localhost:9093",
    listeners: "HOST://:9092,CONTROLLER://localhost:9093,INTERNAL://localhost:9094",
    "advertised.listeners": `HOST://127.0.0.1:${port},INTERNAL://localhost:9094`,
    "listener.security.protocol.map": "HOST:PLAINTEXT,CONTROLLER:PLAINTEXT,INTERNAL:PLAINTEXT",
    "inter.broker.listener.name": "INTERNAL",
  }).map(([key, value]) => [`KAFKA_${key.toUpperCase().replaceAll(".", "_")}`, `${value}`]);
  const container = await new LoopbackContainer("apache/kafka:4.4.0")
    .publishOnLoopback(9092, port)
    .withEnvironment(Object.fromEntries(settings))
    .withWaitStrategy(Wait.forLogMessage("Kafka Server started"))
    .withStartupTimeout(120_000)
    .start();
  return { brokers: [`127.0.0.1:${port}`], remove: () => container.stop() };
}
