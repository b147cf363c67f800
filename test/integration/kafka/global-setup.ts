import { hasDockerEngine, startContainerBroker } from "./container-broker.js";
import { startLocalBroker } from "./local-broker.js";
import { awaitGroupCoordinator } from "./topics.js";

declare module "vitest" {
  interface ProvidedContext {
    kafkaBrokers: string[];
  }
}

export default async function startSharedBroker(project) {
  const broker = (await hasDockerEngine()) ? await startContainerBroker() : await startLocalBroker();
  await awaitGroupCoordinator(broker.brokers);
  project.provide("kafkaBrokers", broker.brokers);
  return () => broker.remove();
}
