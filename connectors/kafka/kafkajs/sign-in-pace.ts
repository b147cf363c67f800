import type { Connection } from "./connections.js";

/** A broker refuses a sign-in that comes within a second of the one before. */
const SHORTEST_INTERVAL_SECONDS = 1.1;

/** In the last ten seconds of a session, as with a token near its end, kafkajs would sign in before every request. */
export function paceSignIns(connection: Connection): void {
  const isInGoodTime = connection.isAuthenticated.bind(connection);
  connection.isAuthenticated = () => isInGoodTime() || hasJustSignedIn(connection);
}

function hasJustSignedIn({ authenticatedAt }: Connection): boolean {
  if (!authenticatedAt) return false;
  const [seconds, nanoseconds] = process.hrtime(authenticatedAt);
  return seconds + nanoseconds / 1e9 < SHORTEST_INTERVAL_SECONDS;
}
