export { readPositions } from "./files/positions.js";
export { openPriceFile, type PriceFile } from "./files/prices.js";
export { fileSink } from "./files/sink.js";
export { fileSource } from "./files/source.js";
export { kafkaSink } from "./kafka/sink.js";
export { kafkaSource } from "./kafka/source.js";
export { metricsOf } from "./prometheus/metrics.js";
export { websocketSource } from "./websocket/source.js";
