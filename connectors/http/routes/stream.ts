import { Failure } from "../failure.js";
import { API, localRoute, type Route } from "../route.js";
import { streamMessage } from "../stream/messages.js";

export const STREAM_ROUTES: readonly Route[] = [
  localRoute({
    name: "stream",
    method: "GET",
    path: `${API}/stream`,
    summary:
      "A WebSocket of a snapshot, events and heartbeats. Browsers offer the protocols tailwatch and bearer.TOKEN",
    access: ["read"],
    kind: "computation",
    response: streamMessage,
    statuses: [101],
    connect: { firm: (socket, { hub }) => hub.add(socket), desk: (socket, { hub }, grant) => hub.add(socket, grant) },
    scope: "no books",
    answer() {
      throw new Failure("upgrade required", "Connect to this route as a WebSocket");
    },
  }),
];
