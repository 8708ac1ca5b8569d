import { groupValues } from "./pages";

const SECRET_PURPOSE = /\b(cc-|one-time-code|(current|new)-password)/;
/** A password that is being shown has the type "text", so the name counts too. */
const SECRET_NAME = /passw|pwd|^pass$|secret|token|csrf|nonce|captcha|card.?n(um|o)|cc.?num|cv[cv]|iban|\bssn\b/i;

function isSecret(control: Element): boolean {
  return (
    control.matches("[type=password], [data-portrait-ignore], [data-portrait-ignore] *") ||
    SECRET_PURPOSE.test(control.getAttribute("autocomplete") ?? "") ||
    SECRET_NAME.test(control.getAttribute("name") ?? "")
  );
}

/** Whatever the field is called: 13 to 19 digits that pass Luhn's check. */
function isCardNumber(value: string): boolean {
  const digits = value.replace(/[ -]/g, "");
  if (!/^[2-6]\d{12,18}$/.test(digits)) return false;
  const weighted = [...digits].reverse().map((digit, place) => Number(digit) * (1 + (place % 2)));
  return weighted.reduce((sum, each) => sum + (each > 9 ? each - 9 : each), 0) % 10 === 0;
}

/** What was filled in, less anything secret. The tracker's own reader would send passwords, and skips a lone checkbox. */
export function fieldsOf(form: HTMLFormElement) {
  const secrets = Array.from(form.elements)
    .filter(isSecret)
    .map((control) => control.getAttribute("name"));
  return groupValues(
    [...new FormData(form)].flatMap(([name, value]) =>
      typeof value === "string" && value !== "" && !secrets.includes(name) && !isCardNumber(value)
        ? [[name, value]]
        : [],
    ),
  );
}
