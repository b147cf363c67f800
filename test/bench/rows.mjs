import { barFhsRow } from "./rows/bar-fhs.mjs";
import { barParametricRow } from "./rows/bar-parametric.mjs";
import { fitFloorRow } from "./rows/fit-floor.mjs";
import { fitGarchRow } from "./rows/fit-garch.mjs";
import { ingestKafkaRow } from "./rows/ingest-kafka.mjs";
import { ingestWebsocketRow } from "./rows/ingest-websocket.mjs";

/** The rows of the benchmark, in the order in which they run. `measure.mjs` says what a row is. */
export const ROWS = [fitGarchRow, fitFloorRow, barParametricRow, barFhsRow, ingestKafkaRow, ingestWebsocketRow];
