const FREE_MAIL_DOMAINS = ["gmail.com", "outlook.com", "hotmail.com", "yahoo.com", "icloud.com", "proton.me"];

/** @param {unknown} value A web address, an email address or a domain. */
function domainOf(value) {
  const host =
    String(value)
      .trim()
      .replace(/^\w+:\/\//, "")
      .replace(/[/?#].*/s, "")
      .split("@")
      .at(-1) ?? "";
  return /^[\w-]+(\.[\w-]+)+$/.test(host) ? host.toLowerCase().replace(/^www\./, "") : undefined;
}

/**
 * For those who sell to companies: tells work addresses from private ones, and fills in a person's company from a
 * directory that answers `GET <directory>/<domain>` with `{"name": …, "employees": …}`.
 *
 * @type {import("../lib/engine/plugin").PluginFactory}
 */
export default function companyPlugin({ deriveCondition, defineAction, parameters, conditions }) {
  const { many, required, text } = parameters;
  const { all, not, profileProperty } = conditions;

  const hasWorkEmail = deriveCondition({
    id: "workEmailCondition",
    name: "Has a work address",
    appliesTo: "profile",
    sentence: "Has a work address[, not at {except}]",
    parameters: { except: many(text({ label: "Domains to leave out" })) },
    expand: ({ except = [] }) =>
      all(
        profileProperty("properties.email", "contains", "@"),
        ...[...FREE_MAIL_DOMAINS, ...except].map((domain) =>
          not(profileProperty("properties.email", "endsWith", `@${domain}`)),
        ),
      ),
  });

  const lookUpCompany = defineAction({
    id: "lookUpCompanyAction",
    name: "Look up the company",
    sentence: "Look up the company in {directory}",
    parameters: { directory: required(text({ label: "The directory's address" })) },
    async fetch({ directory }, { profile }, signal) {
      const domain = domainOf(profile.properties.email);
      if (!domain) return null;
      const response = await fetch(`${directory}/${domain}`, { signal });
      if (response.status === 404) return null;
      if (!response.ok) throw new Error(`The directory answered ${response.status}`);
      return response.json();
    },
    run(_values, context, { fetched }) {
      const { name, employees } = Object(fetched);
      context.change("profile", ["properties", "company"], (current) => current ?? name);
      context.change("profile", ["properties", "employees"], (current) => employees ?? current);
    },
  });

  return {
    name: "Companies",
    conditionTypes: [hasWorkEmail],
    actionTypes: [lookUpCompany],
    valueTypes: [{ id: "domain", name: "Internet domain", convert: domainOf }],
  };
}
