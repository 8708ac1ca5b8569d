import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import pg from "pg";
import { sharedCommits } from "./shared-commits";
import { transactionEach } from "./transaction-each";
import { readTracking } from "./visit";

// A minimal tracking server, run as a process of its own. With no way of storing named, it only parses the request.

const STORES = new Map(Object.entries({ transactionEach, sharedCommits }));

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 16, options: "-c jit=off" });
const store = STORES.get(process.argv[2] ?? "")?.(pool);

const server = createServer((request, response) => {
  let body = "";
  request.setEncoding("utf8");
  request.on("data", (text) => {
    body += text;
  });
  request.on("end", async () => {
    const tracking = readTracking(body, request.headers.cookie);
    const { profileId, sessionId } = tracking;
    if (store) await store(tracking);
    response.setHeader("Content-Type", "application/json");
    response.setHeader("Set-Cookie", `context-profile-id=${profileId}; Path=/`);
    response.end(JSON.stringify({ profileId, sessionId }));
  });
});

server.listen(0, "127.0.0.1", () => {
  // A listening TCP server always has a port.
  console.log(`The baseline is ready at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
