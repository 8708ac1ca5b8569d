import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A relay on loopback to a database, whose connections can be made to fail. `url` leads through it. */
export async function layCable(databaseUrl: string) {
  const { hostname, port } = new URL(databaseUrl);
  const sockets = new Set();
  let isCut = false;
  const relay = createServer({ noDelay: true }, (near) => {
    if (isCut) return near.destroy();
    const far = connect({ host: hostname, port: Number(port || 5432), noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.pipe(to);
      from.on("error", () => {}).on("close", () => sockets.delete(from) && to.destroy());
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");

  function cut() {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  }
  return {
    url: Object.assign(new URL(databaseUrl), { hostname: "127.0.0.1", port: relay.address().port }).href,
    /** Ends every connection, and lets no new one through until `mend`. */
    cut,
    mend() {
      isCut = false;
    },
    /** The connections that exist carry nothing any more, and neither end is told. New ones work. */
    silence() {
      for (const socket of sockets) socket.unpipe();
    },
    close() {
      cut();
      relay.close();
    },
  };
}
