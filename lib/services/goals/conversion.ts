export interface Conversion {
  sessions: number;
  conversions: number;
  /** From 0 to 1; null without sessions. */
  rate: number | null;
}

export const conversionOf = (sessions = 0, conversions = 0): Conversion => ({
  sessions,
  conversions,
  rate: sessions > 0 ? conversions / sessions : null,
});

const Z_95 = 1.959964;

/** Wilson's 95% interval for a rate, which stays sound for few sessions and for rates near 0 and 1. */
export function intervalOf({ sessions, conversions, rate }: Conversion): { low: number; high: number } {
  if (rate === null) return { low: 0, high: 1 };
  const pull = Z_95 ** 2 / sessions;
  const centre = (rate + pull / 2) / (1 + pull);
  const reach = Math.sqrt(pull * rate * (1 - rate) + pull ** 2 / 4) / (1 + pull);
  return { low: conversions === 0 ? 0 : centre - reach, high: conversions === sessions ? 1 : centre + reach };
}
