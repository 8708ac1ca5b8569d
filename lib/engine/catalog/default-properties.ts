import { parseDefinition } from "@/lib/model/definitions";
import { SYSTEM_SCOPE } from "@/lib/model/item";
import { PERSONAL_IDENTIFIER_TAG, type PropertyType } from "@/lib/model/property-type";

interface Declared extends Partial<Pick<PropertyType, "type" | "mergeStrategy" | "numericRanges" | "dateRanges">> {
  tags?: string[];
  mappedFrom?: string;
}

type Row = [id: string, name: string, rank: number, more?: Declared];

function group(target: "profile" | "session", tag: string, rows: Row[]): PropertyType[] {
  return rows.map(([id, name, rank, { tags = [], mappedFrom, ...more } = {}]) =>
    parseDefinition("propertyType", {
      metadata: { id, name, scope: SYSTEM_SCOPE, systemTags: ["properties", `${target}Properties`, tag, ...tags] },
      type: "string",
      target: `${target}s`,
      rank,
      protected: tag === "systemProfileProperties",
      mergeStrategy: "defaultMergeStrategy",
      automaticMappingsFrom: mappedFrom ? [mappedFrom] : [],
      ...more,
    }),
  );
}

/** The ranges between the edges, and an open one at each end. */
const rangesAt = (edges: number[]) =>
  [undefined, ...edges].map((from, index) => ({
    key: `${from ?? "*"}_${edges[index] ?? "*"}`,
    from,
    to: edges[index],
  }));

const AGES = rangesAt([10, 20, 30, 40, 50]);
const yearsAgo = (years?: number) => (years === undefined ? undefined : `now-${years}y/y`);
const BIRTH_DATES = AGES.map(({ key, from, to }) => ({ key, from: yearsAgo(to), to: yearsAgo(from) }));

const personal = (mappedFrom?: string): Declared => ({ tags: [PERSONAL_IDENTIFIER_TAG], mappedFrom });
const suggested = (mappedFrom?: string): Declared => ({ tags: ["profileTags", "autocompleted"], mappedFrom });
const visits: Declared = {
  type: "integer",
  mergeStrategy: "addMergeStrategy",
  numericRanges: rangesAt([5, 10, 20, 40, 80, 100]),
};
const latest: Declared = { type: "date", mergeStrategy: "mostRecentMergeStrategy" };

export const DEFAULT_PROPERTY_TYPES: PropertyType[] = [
  ...group("profile", "basicProfileProperties", [
    ["firstName", "First name", 101, personal("j:firstName")],
    ["lastName", "Last name", 102, personal("j:lastName")],
    ["nationality", "Nationality", 103, suggested()],
    ["gender", "Gender", 104, { mappedFrom: "j:gender" }],
  ]),
  ...group("profile", "systemProfileProperties", [
    ["nbOfVisits", "Visits", 101, visits],
    ["totalNbOfVisits", "Visits ever", 101.1, visits],
    ["firstVisit", "First visit", 102, { type: "date", mergeStrategy: "oldestMergeStrategy" }],
    ["lastVisit", "Last visit", 103, latest],
    ["previousVisit", "Previous visit", 103.1, latest],
    ["pageViewCount", "Pages viewed", 104, { type: "set", mergeStrategy: "addMergeStrategy" }],
  ]),
  ...group("profile", "leadProfileProperties", [["leadAssignedTo", "Lead assigned to", 201]]),
  ...group("profile", "contactProfileProperties", [
    ["email", "Email", 301, { ...personal("j:email"), type: "email" }],
    ["phoneNumber", "Phone number", 302, personal()],
    ["address", "Address", 303, personal()],
    ["city", "City", 304, suggested("j:city")],
    ["countryName", "Country", 305],
    ["zipCode", "Zip code", 306],
  ]),
  ...group("profile", "socialProfileProperties", [
    ["facebookId", "Facebook id", 401, personal("j:facebookID")],
    ["linkedInId", "LinkedIn id", 402, personal("j:linkedInID")],
    ["googleId", "Google id", 403, personal()],
    ["twitterId", "Twitter id", 404, personal("j:twitterID")],
  ]),
  ...group("profile", "personalProfileProperties", [
    ["age", "Age", 501, { type: "integer", numericRanges: AGES }],
    ["birthDate", "Birth date", 502, { type: "date", dateRanges: BIRTH_DATES, mappedFrom: "j:birthDate" }],
    ["maritalStatus", "Marital status", 503],
    ["kids", "Children", 504, { type: "integer" }],
  ]),
  ...group("profile", "workProfileProperties", [
    ["company", "Company", 601, { mappedFrom: "j:organization" }],
    ["jobTitle", "Job title", 602, suggested("j:function")],
    ["income", "Income", 603, { type: "integer", mappedFrom: "j:income" }],
  ]),
  ...group("session", "geographicSessionProperties", [
    ["sessionCountryCode", "Country code", 1, { mappedFrom: "j:country" }],
    ["sessionCountryName", "Country", 2],
    ["sessionAdminSubDiv1", "Region id", 2],
    ["sessionAdminSubDiv2", "District id", 2],
    ["sessionCity", "City", 3],
    ["latitude", "Latitude", 4],
    ["longitude", "Longitude", 5],
  ]),
  ...group("session", "technicalSessionProperties", [
    ["operatingSystemFamily", "Kind of system", 101],
    ["operatingSystemName", "Operating system", 102],
    ["userAgentName", "Browser", 103],
    ["userAgentVersion", "Browser version", 104],
    ["deviceCategory", "Device", 105],
    ["pageReferringURL", "Last referring page", 108],
  ]),
];
