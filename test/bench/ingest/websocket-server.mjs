// Sends every listener the same ticks, a frame each. They are framed beforehand, so that the listener sets the pace.
import { WebSocketServer } from "ws";
import { simulateTicks } from "./ticks.mjs";

const WHOLE_TEXT_FRAME = 0x81;

const frames = [];
// Below 126 bytes, a frame's header is its kind and its length.
simulateTicks(Number(process.argv[2]), (_, tick) =>
  frames.push(String.fromCharCode(WHOLE_TEXT_FRAME, tick.length) + tick),
);
const stream = Buffer.from(frames.join(""), "latin1");
const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }, () => process.send(server.address().port));
server.on("connection", (_, { socket }) => socket.write(stream));
process.on("disconnect", () => process.exit());
