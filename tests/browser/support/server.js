// Serves dist/ as a static host would: under a sub-path, and with a strict Content-Security-Policy.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";

const DIST = new URL("../../../dist/", import.meta.url);
const PREFIX = "/some/where/";
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self' blob:";
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

async function respond(request, response) {
  const { pathname } = new URL(request.url, "http://127.0.0.1");
  const name = pathname.slice(PREFIX.length) || "index.html";
  const served = pathname.startsWith(PREFIX) && !name.includes("/");
  const body = served && (await readFile(new URL(name, DIST)).catch(() => null));
  if (body) {
    response.writeHead(200, { "Content-Type": TYPES[extname(name)], "Content-Security-Policy": POLICY }).end(body);
  } else {
    response.writeHead(404).end();
  }
}

export async function serve() {
  const server = createServer(respond);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return { url: `http://127.0.0.1:${server.address().port}${PREFIX}`, close: () => server.close() };
}
