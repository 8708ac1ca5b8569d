import maxmind, { type CityResponse } from "maxmind";
import { messageOf } from "@/lib/model/errors";
import type { Properties } from "@/lib/model/json";

/** The session properties that say where an address is; undefined when that is not known. */
export type Locate = (address: string | undefined) => Properties | undefined;

function describePlace({ country, city, subdivisions = [], location, traits }: CityResponse): Properties {
  const [countryName, cityName] = [country?.names?.en, city?.names?.en];
  const [region, district] = subdivisions.map((subdivision) => subdivision.geoname_id);
  return {
    sessionCountryCode: country?.iso_code,
    sessionCountryName: countryName,
    sessionCity: cityName,
    sessionCityId: city?.geoname_id,
    sessionAdminSubDiv1: region,
    sessionAdminSubDiv2: district,
    sessionIsp: traits?.isp,
    location: location?.latitude === undefined ? undefined : { lat: location.latitude, lon: location.longitude },
    countryAndCity: countryName && cityName && [countryName, cityName, region, district].join("@@"),
  };
}

export async function openLocations(file: string | undefined): Promise<Locate> {
  if (!file) return () => undefined;
  const reader = await maxmind.open<CityResponse>(file).catch((error) => {
    throw new Error(`The database of locations ${file} cannot be read: ${messageOf(error)}`);
  });
  return (address) => {
    const place = address && maxmind.validate(address) ? reader.get(address) : null;
    return place ? describePlace(place) : undefined;
  };
}
