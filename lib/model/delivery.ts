/** What a rule asks to have sent. It is complete when queued: sending needs no other data. */
export type Message = WebhookMessage | MailMessage;

export interface WebhookMessage {
  channel: "webhook";
  url: string;
  method: "POST" | "PUT" | "PATCH";
  headers: Record<string, string>;
  body: string;
  /** Signs the request in place of the installation's own secret. */
  secret?: string;
}

export interface MailMessage {
  channel: "mail";
  from?: string;
  to: string;
  cc?: string;
  bcc?: string;
  subject: string;
  /** Values from the profile are already escaped. */
  html: string;
  /** The key of a consent that must still be granted when the mail is sent. */
  requiredConsent?: string;
}
