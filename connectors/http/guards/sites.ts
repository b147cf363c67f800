import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { isLoopback, type ServerConfig } from "../../../src/config/server.js";
import { Failure } from "../failure.js";

/**
 * Stops a web page that points its own name at this machine (DNS rebinding). That takes a name, so addresses pass.
 * A public server cannot know its names unless it is told them, and its tokens keep such a page out anyway.
 */
export function checkHost({ host = "" }: IncomingHttpHeaders, config: ServerConfig): void {
  const { allowedHosts } = config;
  if (!isLoopback(config.host) && allowedHosts.length === 0) return;
  const [, address, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host.toLowerCase()) ?? [];
  const name = address ?? plain ?? "";
  if (isIP(name) === 0 && !["localhost", config.host.toLowerCase(), ...allowedHosts].includes(name))
    throw new Failure("forbidden", "The request's Host is not in server.allowedHosts");
}

/** Stops other sites' pages. Only browsers send an Origin. Either scheme passes, because a proxy may end the TLS. */
export function checkOrigin({ origin, host = "" }: IncomingHttpHeaders, { allowedOrigins }: ServerConfig): void {
  if (origin === undefined || allowedOrigins.includes(origin)) return;
  if (!["http", "https"].some((scheme) => origin === `${scheme}://${host.toLowerCase()}`))
    throw new Failure("forbidden", "The request's Origin is not in server.allowedOrigins");
}
