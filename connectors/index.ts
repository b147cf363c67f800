export type { Log } from "../src/pipeline/ports.js";
export { type ConnectorOptions, fromSources, readSettings, toSinks } from "./configured/streams.js";
