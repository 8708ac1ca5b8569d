// What must never leave the visitor's browser.

const SECRET_PURPOSE = /\b(cc-|one-time-code|(current|new)-password)/;
const SECRET_NAME = /passw|pwd|^pass$|secret|token|csrf|nonce|captcha|card.?n(um|o)|cc.?num|cv[cv]|iban|\bssn\b/i;

/** A password that is being shown has the type "text", so the name counts too. */
export function isSecretField(control: Element): boolean {
  return (
    control.matches("[type=password], [data-portrait-ignore], [data-portrait-ignore] *") ||
    SECRET_PURPOSE.test(control.getAttribute("autocomplete") ?? "") ||
    SECRET_NAME.test(control.getAttribute("name") ?? "")
  );
}

/** Whatever the field is called: 13 to 19 digits that pass Luhn's check. */
export function isCardNumber(value: string): boolean {
  const digits = value.replace(/[ -]/g, "");
  if (!/^[2-6]\d{12,18}$/.test(digits)) return false;
  const weighted = [...digits].reverse().map((digit, place) => Number(digit) * (1 + (place % 2)));
  return weighted.reduce((sum, each) => sum + (each > 9 ? each - 9 : each), 0) % 10 === 0;
}

/** An address without parameters such as the token in a link that resets a password. */
export function withoutSecrets(address: string): string {
  const [, base, query, fragment] = address.match(/^([^?#]*)\?([^#]*)(.*)$/) ?? [];
  if (query === undefined) return address;
  const kept = query.split("&").filter((pair) => !SECRET_NAME.test(pair.split("=")[0] ?? ""));
  return `${base}${kept.length > 0 ? "?" : ""}${kept.join("&")}${fragment}`;
}
