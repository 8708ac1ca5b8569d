-- Profile ids compare by bytes, which is fast and gives the same order on every server.
-- Profiles and sessions keep room in each page, so that an update stays there and touches no index.

CREATE TYPE "definition_kind" AS ENUM ('scope', 'segment', 'rule', 'userList', 'goal', 'campaign', 'campaignevent', 'scoring', 'propertyType', 'conditionType', 'jsonSchema', 'patch');

CREATE TABLE "workspace" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "epoch" INTEGER NOT NULL DEFAULT 1,
    "time_zone" TEXT NOT NULL DEFAULT 'UTC',
    "plugin_types" TEXT NOT NULL DEFAULT '',
    "ticked_at" TIMESTAMPTZ(3),
    "watched_until" TIMESTAMPTZ(3),

    CONSTRAINT "workspace_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "definitions" (
    "kind" "definition_kind" NOT NULL,
    "id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "body" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "definitions_pkey" PRIMARY KEY ("kind","id")
);

CREATE TABLE "definition_versions" (
    "kind" "definition_kind" NOT NULL,
    "id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "body" JSONB NOT NULL,
    "author" TEXT,
    "saved_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "definition_versions_pkey" PRIMARY KEY ("kind","id","version")
);

CREATE TABLE "rebuilds" (
    "kind" "definition_kind" NOT NULL,
    "id" TEXT NOT NULL,
    "epoch" INTEGER NOT NULL,
    "requested_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "raises_events" BOOLEAN NOT NULL DEFAULT false,
    "cursor" TEXT NOT NULL DEFAULT '',
    "done" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,

    CONSTRAINT "rebuilds_pkey" PRIMARY KEY ("kind","id")
);

CREATE TABLE "rule_statistics" (
    "rule_id" TEXT NOT NULL,
    "hour" TIMESTAMPTZ(3) NOT NULL,
    "executions" INTEGER NOT NULL,
    "failures" INTEGER NOT NULL,
    "conditions_time" DOUBLE PRECISION NOT NULL,
    "actions_time" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "rule_statistics_pkey" PRIMARY KEY ("rule_id","hour")
);

CREATE TABLE "refused_events" (
    "id" BIGSERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "profile_id" TEXT COLLATE "C",
    "event_type" TEXT,
    "reason" TEXT NOT NULL,
    "excerpt" TEXT NOT NULL,

    CONSTRAINT "refused_events_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "deliveries" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "id" TEXT NOT NULL,
    "rule_id" TEXT NOT NULL,
    "event_id" TEXT NOT NULL,
    "channel" TEXT NOT NULL,
    "message" JSONB NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'pending',
    "attempts" JSONB NOT NULL DEFAULT '[]',
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "next_attempt_at" TIMESTAMPTZ(3),

    CONSTRAINT "deliveries_pkey" PRIMARY KEY ("profile_id","id")
);

CREATE TABLE "profiles" (
    "id" TEXT COLLATE "C" NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "properties" JSONB NOT NULL DEFAULT '{}',
    "system_properties" JSONB NOT NULL DEFAULT '{}',
    "consents" JSONB NOT NULL DEFAULT '{}',
    "extra" JSONB,
    "search" tsvector,
    "merge_keys" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "profiles_pkey" PRIMARY KEY ("id")
) WITH (fillfactor = 85);

CREATE TABLE "sessions" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "id" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "scope" TEXT,
    "time_stamp" TIMESTAMPTZ(3) NOT NULL,
    "last_event_date" TIMESTAMPTZ(3),
    "size" INTEGER NOT NULL DEFAULT 0,
    "duration" BIGINT NOT NULL DEFAULT 0,
    "properties" JSONB NOT NULL DEFAULT '{}',
    "system_properties" JSONB NOT NULL DEFAULT '{}',
    "profile" JSONB,
    "extra" JSONB,

    CONSTRAINT "sessions_pkey" PRIMARY KEY ("profile_id","id")
) WITH (fillfactor = 85);

CREATE TABLE "session_owners" (
    "session_id" TEXT NOT NULL,
    "profile_id" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "session_owners_pkey" PRIMARY KEY ("session_id")
);

CREATE TABLE "events" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "time_stamp" TIMESTAMPTZ(3) NOT NULL,
    "id" TEXT NOT NULL,
    "event_type" TEXT NOT NULL,
    "type_key" TEXT NOT NULL,
    "session_id" TEXT,
    "scope" TEXT,
    "source" JSONB,
    "target" JSONB,
    "properties" JSONB NOT NULL DEFAULT '{}',
    "flattened_properties" JSONB,
    "extra" JSONB,

    CONSTRAINT "events_pkey" PRIMARY KEY ("profile_id","time_stamp","id")
);

CREATE TABLE "aliases" (
    "id" TEXT NOT NULL,
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "client_id" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "aliases_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "memberships" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "segment_id" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "memberships_pkey" PRIMARY KEY ("profile_id","segment_id")
);

CREATE TABLE "scores" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "plan_id" TEXT NOT NULL,
    "value" INTEGER NOT NULL,

    CONSTRAINT "scores_pkey" PRIMARY KEY ("profile_id","plan_id")
);

CREATE TABLE "membership_changes" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "id" BIGSERIAL NOT NULL,
    "segment_id" TEXT NOT NULL,
    "joined" BOOLEAN NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "membership_changes_pkey" PRIMARY KEY ("profile_id","id")
);

CREATE TABLE "consent_changes" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "id" BIGSERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "consent" JSONB NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "consent_changes_pkey" PRIMARY KEY ("profile_id","id")
);

CREATE TABLE "rule_firings" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "rule_id" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "rule_firings_pkey" PRIMARY KEY ("profile_id","rule_id","key")
);

CREATE TABLE "rule_runs" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "id" BIGSERIAL NOT NULL,
    "rule_id" TEXT NOT NULL,
    "event_id" TEXT NOT NULL,
    "event_type" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "changes" JSONB NOT NULL,
    "failures" JSONB,

    CONSTRAINT "rule_runs_pkey" PRIMARY KEY ("profile_id","id")
);

CREATE TABLE "merges" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "id" TEXT NOT NULL,
    "absorbed_id" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "record" JSONB NOT NULL,
    "moved" JSONB NOT NULL,
    "undone_at" TIMESTAMPTZ(3),

    CONSTRAINT "merges_pkey" PRIMARY KEY ("profile_id","id")
);

CREATE TABLE "watched_profiles" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "until" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "watched_profiles_pkey" PRIMARY KEY ("profile_id")
);

CREATE TABLE "personas" (
    "id" TEXT NOT NULL,
    "body" JSONB NOT NULL,

    CONSTRAINT "personas_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "persona_sessions" (
    "persona_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "body" JSONB NOT NULL,

    CONSTRAINT "persona_sessions_pkey" PRIMARY KEY ("persona_id","id")
);

CREATE INDEX "deliveries_next_attempt_at_idx" ON "deliveries"("next_attempt_at");
CREATE INDEX "deliveries_rule_id_created_at_idx" ON "deliveries"("rule_id", "created_at");
CREATE INDEX "profiles_created_at_id_idx" ON "profiles"("created_at", "id");
CREATE INDEX "profiles_search_idx" ON "profiles" USING GIN ("search");
CREATE INDEX "profiles_merge_keys_idx" ON "profiles" USING GIN ("merge_keys");
CREATE INDEX "sessions_time_stamp_idx" ON "sessions"("time_stamp");
CREATE INDEX "events_profile_id_type_key_time_stamp_idx" ON "events"("profile_id", "type_key", "time_stamp");
CREATE INDEX "events_type_key_time_stamp_profile_id_idx" ON "events"("type_key", "time_stamp", "profile_id");
CREATE INDEX "events_time_stamp_idx" ON "events"("time_stamp");
CREATE INDEX "events_id_idx" ON "events"("id");
CREATE INDEX "events_session_id_idx" ON "events"("session_id");
CREATE INDEX "aliases_profile_id_idx" ON "aliases"("profile_id");
CREATE INDEX "memberships_segment_id_profile_id_idx" ON "memberships"("segment_id", "profile_id");
CREATE INDEX "scores_plan_id_value_idx" ON "scores"("plan_id", "value");
CREATE INDEX "membership_changes_segment_id_at_idx" ON "membership_changes"("segment_id", "at");
CREATE INDEX "rule_runs_rule_id_at_idx" ON "rule_runs"("rule_id", "at");

ALTER TABLE "persona_sessions" ADD CONSTRAINT "persona_sessions_persona_id_fkey" FOREIGN KEY ("persona_id") REFERENCES "personas"("id") ON DELETE CASCADE ON UPDATE CASCADE;

INSERT INTO "workspace" DEFAULT VALUES;
