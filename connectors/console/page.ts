import { createHash } from "node:crypto";
import { readAsset } from "./assets.js";
import type { ReportData } from "./report-data.js";

/** Trusted types make the browser refuse any text as markup, whatever a script asks of it. */
const NOTHING_ELSE =
  "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";

export const CONSOLE_POLICY = `${NOTHING_ELSE}; script-src 'self'; style-src 'self'; connect-src 'self'; frame-ancestors 'none'`;

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="3" fill="#1d4f91"/>' +
    '<path d="M2 12.5C7 12.5 7 3.5 10 3.5S12.5 10 14 12" fill="none" stroke="#fff" stroke-width="1.6"/></svg>',
);

/** Its addresses are relative, so that a proxy may serve it under any path. */
export function consolePage(needsToken: boolean): string {
  return page(
    '<link rel="stylesheet" href="console.css">',
    `<div id="root"${needsToken ? " data-needs-token" : ""}></div><script src="console.js"></script>`,
  );
}

/** One file that asks for nothing else. */
export function reportPage(data: ReportData): string {
  const [script, style] = [readAsset("report.js"), readAsset("report.css")];
  const policy = `${NOTHING_ELSE}; script-src ${digestOf(script)}; style-src ${digestOf(style)}`;
  // With no "<" in it, no name can end the element or open a comment.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return page(
    `<meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style>`,
    `<div id="root"></div><script id="data" type="application/json">${json}</script><script>${script}</script>`,
  );
}

function digestOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function page(head: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tailwatch</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
${head}
</head>
<body><noscript>This page needs JavaScript.</noscript>${body}</body>
</html>
`;
}
