import { InputError } from "@/lib/model/errors";
import { deriveCondition, primitiveCondition } from "../condition-type";
import { readMetres } from "../distance";
import { choice, number, path, required, text } from "../parameters";
import type { Test } from "../tree";
import { all, any, sessionProperty } from "../wire";

const PREVIOUS_VISIT = "profile.properties.previousVisit";

const since = number({ label: "Days", min: 0, max: 1_000_000, whole: true });
const seconds = (label: string) => number({ label, min: 0, max: 1e12 });
const latitude = (label: string) => number({ label, min: -90, max: 90 });
const longitude = (label: string) => number({ label, min: -180, max: 180 });

const previousVisit = (operator: "lessThan" | "greaterThan", days: number | undefined) =>
  days === undefined ? undefined : sessionProperty(PREVIOUS_VISIT, operator, { propertyValueDateExpr: `now-${days}d` });

const has = (property: string, value: string | undefined) =>
  value === undefined ? undefined : sessionProperty(`properties.${property}`, "equals", value);

export const sessionTypes = [
  deriveCondition({
    id: "newVisitorCondition",
    name: "New visitor",
    appliesTo: "session",
    sentence: "Had not visited before[ in the last {since} days]",
    parameters: { since },
    expand: ({ since }) => any(sessionProperty(PREVIOUS_VISIT, "missing"), previousVisit("lessThan", since)),
  }),
  deriveCondition({
    id: "returningVisitorCondition",
    name: "Returning visitor",
    appliesTo: "session",
    sentence: "Had visited before[ in the last {since} days]",
    parameters: { since },
    expand: ({ since }) => all(sessionProperty(PREVIOUS_VISIT, "exists"), previousVisit("greaterThan", since)),
  }),
  deriveCondition({
    id: "sessionDurationCondition",
    name: "Session length",
    appliesTo: "session",
    sentence: "The session lasted[ at least {minimumDuration} seconds][ at most {maximumDuration} seconds]",
    parameters: { minimumDuration: seconds("At least"), maximumDuration: seconds("At most") },
    expand({ minimumDuration, maximumDuration }) {
      const bounds = [minimumDuration, maximumDuration].map((bound) => (bound === undefined ? null : bound * 1000));
      return bounds.some((bound) => bound !== null) ? sessionProperty("duration", "between", bounds) : undefined;
    },
  }),
  deriveCondition({
    id: "geoLocationSessionCondition",
    name: "Session's country or city",
    appliesTo: "session",
    sentence:
      "The session came from[ the country {country}][ the region {admin1}][ the district {admin2}][ the city {city}]",
    parameters: {
      country: text({ label: "Country code", suggestFrom: "properties.sessionCountryCode" }),
      admin1: text({ label: "Region id", suggestFrom: "properties.sessionAdminSubDiv1" }),
      admin2: text({ label: "District id", suggestFrom: "properties.sessionAdminSubDiv2" }),
      city: text({ label: "City id", suggestFrom: "properties.sessionCityId" }),
    },
    expand: ({ country, admin1, admin2, city }) =>
      all(
        has("sessionCountryCode", country),
        has("sessionAdminSubDiv1", admin1),
        has("sessionAdminSubDiv2", admin2),
        has("sessionCityId", city),
      ),
  }),
  primitiveCondition({
    id: "geoLocationByPointSessionCondition",
    name: "Session's place on the map",
    appliesTo: "session",
    sentence:
      "The session came from a {type}[ of {distance}][ around {circleLatitude}][, {circleLongitude}]" +
      "[ from {rectLatitudeSW}][, {rectLongitudeSW}][ to {rectLatitudeNE}][, {rectLongitudeNE}]",
    parameters: {
      type: required(choice(["circle", "rectangle"], { label: "A shape" })),
      name: path({ label: "Where the location is stored" }),
      circleLatitude: latitude("Latitude"),
      circleLongitude: longitude("Longitude"),
      distance: text({ label: "Radius" }),
      rectLatitudeSW: latitude("South"),
      rectLongitudeSW: longitude("West"),
      rectLatitudeNE: latitude("North"),
      rectLongitudeNE: longitude("East"),
    },
    build({ type, name = ["properties", "location"], distance, ...coordinates }, resolution) {
      const coordinate = (parameter: keyof typeof coordinates) => {
        const value = coordinates[parameter];
        if (value === undefined) throw InputError.at([parameter], `A ${type} needs this coordinate`);
        return value;
      };
      const test: Test =
        type === "circle"
          ? {
              kind: "near",
              center: { lat: coordinate("circleLatitude"), lon: coordinate("circleLongitude") },
              metres: readMetres({ distance }),
            }
          : {
              kind: "inside",
              southWest: { lat: coordinate("rectLatitudeSW"), lon: coordinate("rectLongitudeSW") },
              northEast: { lat: coordinate("rectLatitudeNE"), lon: coordinate("rectLongitudeNE") },
            };
      return { kind: "compare", ...resolution.locate(name), comparison: { tests: [test] } };
    },
  }),
];
