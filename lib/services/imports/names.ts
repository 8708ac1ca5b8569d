// What a column's header says about it.

import { isForbiddenKey } from "@/lib/model/json";

/** "InvoiceNo", "INVOICE_NO" and "Invoice no." are the same two words. */
export const wordsOf = (header: string) =>
  header
    .normalize("NFKC")
    .replace(/['’]/g, "")
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1$3 $2$4")
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** Equal for headers that differ only in case, spacing and punctuation. */
export const squashed = (header: string) => wordsOf(header).join("");

const MAX_NAME_LENGTH = 100;

export function camelCase(header: string): string {
  const name = wordsOf(header)
    .map((word, index) => (index ? word.replace(/^./u, (letter) => letter.toUpperCase()) : word))
    .join("");
  return isForbiddenKey(name) ? `${name}Value` : [...name].slice(0, MAX_NAME_LENGTH).join("");
}

/** Other spellings of the default profile properties. Their own names need no entry. */
const SPELLINGS: Record<string, string> = {
  firstName: "givenname forename fname vorname prénom prenom voornaam",
  lastName: "surname familyname lname nachname nomdefamille achternaam apellido apellidos",
  email: "emailaddress mail mailaddress primaryemail customeremail contactemail useremail emailadresse courriel correo",
  phoneNumber: "phone telephone telephonenumber tel phoneno mobile mobilephone mobilenumber telefon téléphone teléfono",
  zipCode: "zip postcode postalcode zippostalcode plz postleitzahl codepostal defaultaddresszip",
  address: "streetaddress address1 addressline1 adresse defaultaddressaddress1",
  city: "town stadt ville ciudad defaultaddresscity",
  birthDate: "dateofbirth dob geburtsdatum datedenaissance",
  company: "companyname organization organisation firma defaultaddresscompany",
  gender: "sex geschlecht",
};
const DEFAULT_PROPERTIES = new Map(
  Object.entries(SPELLINGS).flatMap(([id, others]) =>
    [id.toLowerCase(), ...others.split(" ")].map((name) => [name, id]),
  ),
);

export const defaultPropertyFor = (header: string) => DEFAULT_PROPERTIES.get(squashed(header));

const says = (pattern: RegExp) => (header: string) => pattern.test(wordsOf(header).join(" "));

/** Digits in such a column are never counted or added. */
export const namesCode = says(
  /(^| )(ids?|[a-z]{1,2}u?id(?<!paid|void|laid|said|bid|kid)|zip|(zip|post|stock|bar)?code|plz|postleitzahl|postal|phone|telephone|telefon|téléphone|mobile|tel|fax|sku|ean|gtin|isbn|iban|ip|no|nr|number|ref|reference|version|(customer|user|order|invoice|member|product)(id|no))( ?\d)?$/,
);
/** NO in such a column is Norway or Norwegian. */
export const namesPlace = says(/(^| )(country|cc|land|pays|language|lang|locale|nationality|region|state)$/);
export const namesList = says(
  /(^| )(tags?|labels|interests|categories|groups|keywords|topics|hobbies|lists|segments)$/,
);
export const namesDate = says(
  /date$|^date |(^| )(datum|time ?stamp|ts|dob|birthday|joined|created|updated|changed|modified|registered|since|seen)$| (at|on)$/,
);
export const namesTime = says(/time|date|datum|^(ts|when|at)$| at$/);
export const namesPersonId = says(
  /^(customer|client|user|contact|member|person|profile|subscriber|record|external|visitor) ?(id|no|number)$/,
);
export const namesPersonalDetail = says(
  /(^| )(e ?mail|phone|telephone|mobile|fax|ip|iban|street|address)( number| line)?( ?\d)?$|^((full|middle|maiden|nick|user|display|customer|contact) ?)?name$/,
);
export const namesEventType = says(/^event( ?(type|name))?$/);
export const namesQuantity = says(/^(quantity|qty|units|menge|anzahl|quantité|lineitem quantity)$/);
export const namesPrice = says(/^((unit|item|lineitem) ?)?(price|preis|prix)( [a-z]{3})?$/);
export const namesAmount = says(/(^| )(amount|total|revenue)$/);
