import { groupValues } from "./pages";
import { isCardNumber, isSecretField } from "./secrets";

/** What was filled in, less anything secret. The tracker's own reader would send passwords, and skips a lone checkbox. */
export function fieldsOf(form: HTMLFormElement) {
  const secrets = Array.from(form.elements)
    .filter(isSecretField)
    .map((control) => control.getAttribute("name"));
  return groupValues(
    [...new FormData(form)].flatMap(([name, value]) =>
      typeof value === "string" && value !== "" && !secrets.includes(name) && !isCardNumber(value)
        ? [[name, value]]
        : [],
    ),
  );
}
