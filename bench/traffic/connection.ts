import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";

export interface Answer {
  status: number;
  head: string;
}

const HEAD_END = "\r\n\r\n";

/** The answer, once all of it is there. */
function answerIn(text: string): Answer | undefined {
  const end = text.indexOf(HEAD_END);
  if (end < 0) return undefined;
  const head = text.slice(0, end);
  const length = head.match(/\ncontent-length: *(\d+)/i)?.[1];
  const isWhole = /\ntransfer-encoding: *chunked/i.test(head)
    ? text.endsWith(`\r\n0${HEAD_END}`)
    : text.length >= end + HEAD_END.length + Number(length ?? 0);
  return isWhole ? { status: Number(head.slice(9, 12)), head } : undefined;
}

/**
 * One kept-alive HTTP connection, with one request at a time. The load shares its cores with the server, and a general
 * client would spend more on each request than an empty server does.
 */
export class Connection {
  private socket?: Socket;
  private received = "";
  private settle?: (answer: Answer) => void;

  constructor(private readonly url: URL) {}

  /** A connection that breaks answers with the status 0. */
  async send(request: string): Promise<Answer> {
    const socket = this.socket ?? (await this.open());
    return new Promise((resolve) => {
      this.settle = resolve;
      socket.write(request);
    });
  }

  close(): void {
    this.socket?.destroy();
  }

  async open(): Promise<Socket> {
    const { protocol, hostname: host, port } = this.url;
    const socket =
      protocol === "https:"
        ? connectTls({ host, servername: host, port: Number(port || 443) })
        : connect({ host, port: Number(port || 80) });
    await once(socket, "connect");
    socket.setNoDelay().setEncoding("latin1");
    socket.on("data", (text: string) => this.receive(text));
    socket.on("error", () => {});
    socket.on("close", () => {
      this.socket = undefined;
      this.received = "";
      this.settle?.({ status: 0, head: "" });
    });
    this.socket = socket;
    return socket;
  }

  private receive(text: string): void {
    this.received += text;
    const answer = answerIn(this.received);
    if (!answer) return;
    this.received = "";
    this.settle?.(answer);
  }
}
