import { readFileSync } from "node:fs";
import { createServer, IncomingMessage, type RequestListener, type Server, STATUS_CODES } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { Socket } from "node:net";
import type { ServerConfig } from "../../src/config/server.js";
import { InputError, messageOf } from "../../src/errors.js";
import { SECOND_MS } from "../../src/market/time.js";
import { Failure } from "./failure.js";

/** Node takes any `Upgrade` header for an upgrade, and Java's HTTP client offers `h2c` with its ordinary requests. */
class UpgradingOnlyToWebSocket extends IncomingMessage {
  get upgrade(): boolean {
    return this.method === "GET" && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(_: boolean) {}
}

/** The Node server, with bounds on its connections and on how long each may dawdle. */
export function createListener(
  { tls, requestTimeout, maxConnections }: ServerConfig,
  resolve: (path: string) => string,
  handler: RequestListener,
): Server {
  const options = {
    IncomingMessage: UpgradingOnlyToWebSocket,
    requestTimeout,
    headersTimeout: requestTimeout,
    keepAliveTimeout: requestTimeout,
    connectionsCheckingInterval: Math.min(requestTimeout, SECOND_MS),
  };
  const secure = ({ cert, key }: { cert: string; key: string }): Server => {
    const pems = { cert: readPem("cert", resolve(cert)), key: readPem("key", resolve(key)) };
    try {
      return createTlsServer({ ...options, ...pems, handshakeTimeout: requestTimeout }, handler);
    } catch (error) {
      throw new InputError(
        `server.tls needs a PEM certificate in ${cert} and its unencrypted PEM key in ${key} (${messageOf(error)})`,
      );
    }
  };
  const server = tls ? secure(tls) : createServer(options, handler);
  server.maxConnections = maxConnections;
  // For a client that does not read its answer.
  return server.setTimeout(4 * requestTimeout);
}

/** The error does not quote the path, because the key itself may have been put in its place. */
function readPem(setting: string, file: string): Buffer {
  try {
    const pem = readFileSync(file);
    if (pem.length > 0) return pem;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`server.tls.${setting} must be the path of a readable PEM file (${code})`);
  }
  throw new InputError(`server.tls.${setting} is an empty file`, { file });
}

/** For what never became a request. */
export function answerClientError({ code }: { code: string }, socket: Socket): void {
  const { status, body } =
    code === "ERR_HTTP_REQUEST_TIMEOUT"
      ? new Failure("timeout", "The request did not arrive within server.requestTimeout")
      : new Failure("invalid", "The request is not valid HTTP, or its headers are too long");
  const text = JSON.stringify(body);
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    "Content-Type: application/json",
    `Content-Length: ${text.length}`,
    "Connection: close",
  ];
  if (socket.writable) socket.write(`${head.join("\r\n")}\r\n\r\n${text}`);
  socket.destroy();
}
