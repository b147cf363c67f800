import { type Asset, readAsset } from "../../console/assets.js";
import { CONSOLE_POLICY, consolePage } from "../../console/page.js";
import { localRoute, Reply, type Route } from "../route.js";

/** The page holds no data, so it needs no token. It signs in by itself. */
export const CONSOLE_ROUTES: readonly Route[] = [
  localRoute({
    name: "getConsole",
    method: "GET",
    path: "/",
    summary: "The desk console",
    access: "open",
    scope: "no books",
    produces: ["text/html"],
    answer: ({ caller }) =>
      new Reply(consolePage(!caller.roles.includes("read")), {
        "content-type": "text/html; charset=utf-8",
        "content-security-policy": CONSOLE_POLICY,
      }),
  }),
  assetRoute("getConsoleScript", "console.js", "text/javascript"),
  assetRoute("getConsoleStyle", "console.css", "text/css"),
];

function assetRoute(name: string, asset: Asset, type: string): Route {
  return localRoute({
    name,
    method: "GET",
    path: `/${asset}`,
    summary: "A part of the console",
    access: "open",
    scope: "no books",
    produces: [type],
    answer: () => new Reply(readAsset(asset), { "content-type": `${type}; charset=utf-8` }),
  });
}
