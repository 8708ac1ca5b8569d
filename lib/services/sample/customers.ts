import { fold } from "@/lib/conditions/fold";
import type { Dice } from "./dice";
import { CATEGORIES } from "./shop";

// Who the invented customers are. Their names are common ones, put together at random.

const country = (code: string, name: string, weight: number, names: [string, string], cities: City[]) => ({
  code,
  name,
  weight,
  firstNames: names[0].split(", "),
  lastNames: names[1].split(", "),
  cities,
});
type City = [name: string, lat: number, lon: number];

const COUNTRIES = [
  country(
    "FR",
    "France",
    28,
    [
      "Chloé, Lucas, Camille, Hugo, Léa, Théo, Inès, Karim, Manon, Étienne, Amélie, Julien, Yasmine, Paul",
      "Martin, Bernard, Dubois, Moreau, Lefèvre, Girard, Benali, Roux, Fontaine, Chevalier, Nguyen, Perrin, Garnier",
    ],
    [
      ["Paris", 48.86, 2.35],
      ["Lyon", 45.76, 4.84],
      ["Grenoble", 45.19, 5.72],
      ["Nantes", 47.22, -1.55],
    ],
  ),
  country(
    "DE",
    "Germany",
    24,
    [
      "Anna, Jonas, Lena, Felix, Mia, Jürgen, Elif, Lukas, Hannah, Moritz, Greta, Emre, Katrin, Tobias",
      "Müller, Schmidt, Weber, Fischer, Wagner, Becker, Yılmaz, Hoffmann, Schäfer, Krüger, Vogel, Brandt, Keller",
    ],
    [
      ["Berlin", 52.52, 13.4],
      ["Munich", 48.14, 11.58],
      ["Hamburg", 53.55, 9.99],
    ],
  ),
  country(
    "GB",
    "United Kingdom",
    22,
    [
      "Olivia, Jack, Priya, Harry, Isla, Oliver, Amara, Callum, Freya, Imran, Grace, Owen, Niamh, Daniel",
      "Smith, Taylor, Patel, Evans, Walker, Okafor, Campbell, O'Brien, Hughes, Khan, Wright, Reid, Chen",
    ],
    [
      ["London", 51.51, -0.13],
      ["Manchester", 53.48, -2.24],
      ["Edinburgh", 55.95, -3.19],
    ],
  ),
  country(
    "ES",
    "Spain",
    16,
    [
      "Lucía, Mateo, Sofía, Pablo, Carmen, Álvaro, Núria, Diego, Marta, Iker, Elena, Jordi",
      "García, López, Fernández, Ruiz, Navarro, Torres, Muñoz, Serrano, Vidal, Ortega, Molina",
    ],
    [
      ["Madrid", 40.42, -3.7],
      ["Barcelona", 41.39, 2.17],
    ],
  ),
  country(
    "SE",
    "Sweden",
    10,
    [
      "Elsa, Erik, Astrid, Nils, Maja, Björn, Saga, Oskar, Linnéa, Amir",
      "Andersson, Lindqvist, Berg, Nyström, Holm, Ekström, Sandberg, Lund, Åberg",
    ],
    [
      ["Stockholm", 59.33, 18.07],
      ["Gothenburg", 57.71, 11.97],
    ],
  ),
];

const JOBS = "Teacher, Engineer, Nurse, Designer, Student, Accountant, Architect, Chef, Researcher".split(", ");

const CHROME = "AppleWebKit/537.36 (KHTML, like Gecko) Chrome/141.0.0.0";
const SAFARI = "AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.6";
const PHONES = [
  `Mozilla/5.0 (iPhone; CPU iPhone OS 18_6 like Mac OS X) ${SAFARI} Mobile/15E148 Safari/604.1`,
  `Mozilla/5.0 (Linux; Android 15; Pixel 9) ${CHROME} Mobile Safari/537.36`,
];
const LARGER_SCREENS = [
  `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${CHROME} Safari/537.36`,
  `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) ${SAFARI} Safari/605.1.15`,
  "Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:143.0) Gecko/20100101 Firefox/143.0",
  `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${CHROME} Safari/537.36 Edg/141.0.0.0`,
  `Mozilla/5.0 (iPad; CPU OS 18_6 like Mac OS X) ${SAFARI} Mobile/15E148 Safari/604.1`,
];

/** `carts` is the chance that a product page leads to the cart, and `buys` that a visit with a cart ends in an order. */
const HABITS = [
  { weight: 30, visits: [1, 1], daysApart: 1, carts: 0.1, buys: 0.3, signsUp: 0.4 },
  { weight: 38, visits: [2, 4], daysApart: 20, carts: 0.18, buys: 0.35, signsUp: 0.5 },
  { weight: 26, visits: [3, 8], daysApart: 16, carts: 0.3, buys: 0.5, signsUp: 0.7 },
  { weight: 6, visits: [9, 18], daysApart: 8, carts: 0.35, buys: 0.65, signsUp: 0.9 },
] as const;

const letters = (name: string) => fold(name).replace(/[^a-z]/g, "");

/** The number makes the email address unique. */
export function inventCustomer(dice: Dice, number: number, thisYear: number) {
  const { code, name: countryName, ...local } = dice.pick(COUNTRIES, ({ weight }) => weight);
  const [city, lat, lon] = dice.favour(local.cities);
  const [firstName, lastName] = [dice.pick(local.firstNames), dice.pick(local.lastNames)];
  const birthYear = thisYear - 19 - dice.between(0, 18) - dice.between(0, dice.chance(0.3) ? 36 : 14);
  const devices = [dice.favour(PHONES), dice.favour(LARGER_SCREENS)];
  return {
    habits: dice.pick(HABITS, ({ weight }) => weight),
    favourite: dice.favour(CATEGORIES),
    /** User agents, the usual one first. */
    devices: dice.chance(0.55) ? devices : devices.toReversed(),
    place: { sessionCountryCode: code, sessionCountryName: countryName, sessionCity: city, location: { lat, lon } },
    account: {
      firstName,
      lastName,
      email: `${letters(firstName)}.${letters(lastName)}${number}@example.com`,
      city,
      countryName,
      birthDate: new Date(Date.UTC(birthYear, 0, dice.between(1, 365))).toISOString().slice(0, 10),
      ...(dice.chance(0.6) ? { jobTitle: dice.favour(JOBS) } : {}),
    },
  };
}

export type Customer = ReturnType<typeof inventCustomer>;
