import type WebSocket from "ws";
import type { WebSocketReadConfig } from "../../src/config/connectors.js";
import { formatDuration } from "../../src/market/time.js";

/**
 * Calls `fail` when an open socket's server stops answering pings or, given `reconnectAfter`, falls silent.
 * The socket's reader calls `forgive` when messages come.
 */
export function watchLiveness(
  socket: WebSocket,
  { pingEvery, reconnectAfter }: Pick<WebSocketReadConfig, "pingEvery" | "reconnectAfter">,
  fail: (cause: string) => void,
): { forgive(): void } {
  let awaitsPong = false;
  let isSilent = false;
  // Timers run before sockets are read, so after a busy spell the answer may be here unread: hence `setImmediate`.
  // Nothing can be heard on a paused socket, and that is the reader's doing.
  const judge = (verdict: () => void): void => {
    setImmediate(() => {
      if (socket.readyState === socket.OPEN && !socket.isPaused) verdict();
    });
  };
  const pings = setInterval(judge, pingEvery, () => {
    if (awaitsPong) return fail(`the server did not answer a ping within ${formatDuration(pingEvery)}`);
    awaitsPong = true;
    socket.ping();
    pings.refresh();
  });
  const watchdog =
    reconnectAfter === undefined
      ? undefined
      : setTimeout(() => {
          isSilent = true;
          judge(() => {
            if (isSilent) fail(`the server sent nothing for ${formatDuration(reconnectAfter)}`);
          });
        }, reconnectAfter);
  const forgive = (): void => {
    awaitsPong = false;
    isSilent = false;
    watchdog?.refresh();
  };
  socket.on("ping", forgive);
  socket.on("pong", () => {
    awaitsPong = false;
  });
  socket.once("close", () => {
    clearInterval(pings);
    clearTimeout(watchdog);
  });
  return { forgive };
}
