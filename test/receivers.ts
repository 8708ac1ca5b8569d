import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import type { WebhookMessage } from "@/lib/model/delivery";

export const webhook = (url: string, changes = {}): WebhookMessage => ({
  channel: "webhook",
  url,
  method: "POST",
  headers: {},
  body: '{"name":"Zoë"}',
  ...changes,
});

/** A web server on loopback that keeps the requests it gets. */
export async function startWebhookReceiver(
  answer = (response: ServerResponse, _path: string) => response.end(),
  host = "127.0.0.1",
) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ method: request.method, path: request.url, headers: request.headers, body: await text(request) });
    answer(response, request.url);
  });
  await once(server.listen(0, host), "listening");
  return {
    url: `http://${host}:${server.address().port}`,
    requests,
    close: () => server.close().closeAllConnections(),
  };
}

/** A mail server on loopback that keeps the mails it gets. */
export async function startMailReceiver(options: SMTPServerOptions = {}) {
  const mails = [];
  const smtp = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    async onData(stream, { envelope, user }, done) {
      mails.push({ user, recipients: envelope.rcptTo.map(({ address }) => address), source: await text(stream) });
      done();
    },
    ...options,
  });
  await once(smtp.listen(0, "127.0.0.1"), "listening");
  return { url: `smtp://127.0.0.1:${smtp.server.address().port}`, mails, close: () => void smtp.close() };
}
