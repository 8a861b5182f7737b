import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { MaestroError } from "@maestro-servo/core";
import { checkInteger } from "@maestro-servo/core/internal";
import type { Command } from "commander";
import { assetPath } from "../assets.ts";
import type { Session } from "../session.ts";
import { aborted } from "../terminal.ts";
import { parseOptionalNumber } from "../values.ts";

const HOST = "127.0.0.1";
/** The browser keeps projects and grants by address, so another port is used only on request. */
const USUAL_PORT = 8642;
/** Any other name is some site's own, pointed at this computer. A forwarded port may differ. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".json": "application/json",
};

/** Serves only files that were listed at the start, so that no path can lead outside the folder. */
function appServer(folder: string): Server {
  if (!existsSync(folder))
    throw new MaestroError(
      "not-found",
      "The Control Center is missing from this installation. Build it with `pnpm build`.",
    );
  const names = (readdirSync(folder, { recursive: true }) as string[]).filter(
    (name) => TYPES[extname(name)],
  );
  const files = new Map(
    names.map((name) => [`/${name.replaceAll("\\", "/")}`, readFileSync(join(folder, name))]),
  );
  // A service worker that another server left at this address retires when it finds no sw.js.
  files.delete("/sw.js");
  // The mark lets the page lead a visitor at localhost to the one address (its src/address.ts).
  const page = String(files.get("/index.html")).replace(
    "<head>",
    '<head><meta name="maestroctl-ui">',
  );
  files.set("/index.html", Buffer.from(page));
  return createServer(({ url = "/", method, headers }, response) => {
    const path = (url.split("?")[0] as string).replace(/^\/$/, "/index.html");
    const content = files.get(path);
    if (!OWN_HOST.test(headers.host ?? ""))
      response.writeHead(403).end(`This server answers only at ${HOST} or localhost.`);
    else if (method !== "GET" && method !== "HEAD") response.writeHead(405).end();
    else if (!content) response.writeHead(404).end("Not found");
    else
      response
        .writeHead(200, {
          "content-type": TYPES[extname(path)],
          "cache-control": "no-cache",
          "x-content-type-options": "nosniff",
          // In another site's frame, the user's clicks could be led to move a machine.
          "content-security-policy": "frame-ancestors 'none'",
        })
        .end(content);
  });
}

async function ui(
  session: Session,
  { listen = session.options.port }: { listen?: string },
): Promise<void> {
  const wanted = parseOptionalNumber("The port to listen on", listen);
  checkInteger("The port to listen on", wanted ?? 0, 0, 65535);
  const server = appServer(assetPath("dist/ui"));
  await once(server.listen(wanted ?? USUAL_PORT, HOST), "listening").catch((cause) => {
    const advice =
      wanted === undefined
        ? `If the Control Center is running already, open http://${HOST}:${USUAL_PORT}/. Otherwise close the program that has the port, or choose another with --listen. The browser keeps your projects by address, so another port will not show them.`
        : "Choose another with --listen.";
    const message = `Cannot listen on port ${wanted ?? USUAL_PORT} (${cause.code}). ${advice}`;
    throw new MaestroError("busy", message, { cause });
  });
  const { sim } = session.options;
  const url = `http://${HOST}:${(server.address() as AddressInfo).port}/${sim ? `?sim=${sim}` : ""}`;
  session.result({ url }, url);
  session.note(
    "Open that in a browser. USB needs one with WebUSB, such as Chrome or Edge. Ctrl-C stops the server.",
  );
  await aborted(session.terminal.signal);
  server.close();
  server.closeAllConnections();
}

export function addUi(program: Command, session: () => Session): void {
  program
    .command("ui")
    .description("serve the Control Center on this computer, and print its address")
    .option("--listen <port>", `the TCP port (default: ${USUAL_PORT}; 0 takes any that is free)`)
    .action((flags) => ui(session(), flags));
}
