import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import type { Config } from "./config";

const DRAIN_MS = 10_000;
const IDLE_CHECK_MS = 50;

const notReady: RequestListener = (_request, response) => {
  response.writeHead(503, { "Content-Type": "application/json", "Retry-After": "1" });
  response.end(JSON.stringify({ errorMessage: "Portrait is starting" }));
};

function explain(error: NodeJS.ErrnoException, { host, port }: Config): string {
  if (error.code === "EADDRINUSE")
    return `Port ${port} is in use. Stop the program that has it, or set PORT to another.`;
  if (error.code === "EACCES") return `This user may not listen on port ${port}. Set PORT to one above 1023.`;
  return `Cannot listen on ${host}:${port} (${error.code}). Check HOST.`;
}

function linkTo(host: string, port: number): string {
  if (host === "0.0.0.0" || host === "::") return `http://localhost:${port}`;
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Takes the port at once, so that a busy one is found before anything slow. Answers 503 until `handleWith`. */
export async function listen(config: Config) {
  let handle = notReady;
  const server = createServer(
    // An upload may take long, and a proxy expects an idle connection to outlast its own, commonly 60 seconds.
    { requestTimeout: 3_600_000, keepAliveTimeout: 65_000 },
    (request, response) => {
      if (!server.listening) response.setHeader("Connection", "close");
      handle(request, response);
    },
  );
  await once(server.listen({ port: config.port, host: config.host, backlog: 4096 }), "listening").catch((error) => {
    throw new Error(explain(error, config));
  });
  const closed = new Promise((resolve) => server.once("close", resolve));

  return {
    server,
    // A listening TCP server always has a port.
    url: linkTo(config.host, (server.address() as AddressInfo).port),
    handleWith(listener: RequestListener) {
      handle = listener;
    },
    /** Takes no more requests and waits for those under way, up to a limit. */
    async drain(): Promise<void> {
      if (!server.listening) return;
      server.close();
      const sweep = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
      await Promise.race([closed, once(AbortSignal.timeout(DRAIN_MS), "abort")]);
      clearInterval(sweep);
      server.closeAllConnections();
    },
  };
}
