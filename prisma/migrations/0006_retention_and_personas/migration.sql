CREATE TABLE "retention" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "event_days" INTEGER,
    "session_days" INTEGER,
    "anonymous_profile_days" INTEGER,

    CONSTRAINT "retention_pkey" PRIMARY KEY ("id")
);

INSERT INTO "retention" DEFAULT VALUES;

-- The two personas that Unomi's clients expect to find. They can be changed and deleted like any other.
WITH predefined (id, first_name, continent, country_code, country, city, lat, lon) AS (
    VALUES ('europeanVisitor', 'European', 'Europe', 'CH', 'Switzerland', 'Lausanne', 46.1884341, 6.1282508),
           ('usVisitor', 'U.S.', 'North America', 'US', 'United States', 'Mountain View', 37.422, -122.084058)
), saved AS (
    INSERT INTO "personas" ("id", "body")
    SELECT id, jsonb_build_object(
        'itemId', id, 'itemType', 'persona', 'version', 1,
        'properties', jsonb_build_object(
            'firstName', first_name, 'lastName', 'Visitor', 'continent', continent,
            'description', 'Someone on a laptop in ' || city || ', ' || country)
    ) || '{"systemProperties": {}, "segments": [], "scores": {}, "consents": {}}'
    FROM predefined
)
INSERT INTO "persona_sessions" ("persona_id", "id", "body")
SELECT id, id || 'Session', jsonb_build_object(
    'itemId', id || 'Session', 'itemType', 'personaSession',
    'properties', jsonb_build_object(
        'sessionCountryCode', country_code, 'sessionCountryName', country, 'sessionCity', city,
        'location', jsonb_build_object('lat', lat, 'lon', lon),
        'userAgentName', 'Chrome', 'userAgentVersion', '37.0.2062.120', 'deviceCategory', 'Desktop',
        'operatingSystemFamily', 'Desktop', 'operatingSystemName', 'OS X 10.9 Mavericks')
) || '{"systemProperties": {}, "timeStamp": "2014-09-18T11:40:54.000Z", "size": 0, "duration": 4790}'
FROM predefined;
