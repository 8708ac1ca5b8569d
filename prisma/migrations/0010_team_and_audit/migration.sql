ALTER TABLE "users" ADD COLUMN "signed_in_at" TIMESTAMPTZ(3), ADD COLUMN "signed_in_origin" TEXT;

CREATE TABLE "account_links" (
    "id" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "user_id" TEXT,
    "role" TEXT,
    "email" TEXT,
    "issuer_id" TEXT NOT NULL,
    "issuer_name" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "account_links_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "account_links_hash_key" ON "account_links"("hash");

CREATE TABLE "mail_settings" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "host" TEXT NOT NULL,
    "port" INTEGER NOT NULL,
    "security" TEXT NOT NULL,
    "username" TEXT NOT NULL,
    "password" TEXT NOT NULL,
    "sender" TEXT NOT NULL,

    CONSTRAINT "mail_settings_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "audit_entries" (
    "id" BIGSERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "actor" TEXT NOT NULL,
    "category" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "subject_kind" TEXT,
    "subject_id" TEXT,
    "subject_name" TEXT,
    "detail" TEXT,
    "times" INTEGER NOT NULL DEFAULT 1,
    "tally_key" TEXT,

    CONSTRAINT "audit_entries_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "audit_entries_tally_key_key" ON "audit_entries"("tally_key");
CREATE INDEX "audit_entries_category_id_idx" ON "audit_entries"("category", "id");

CREATE TABLE "audit_people" (
    "profile_id" TEXT COLLATE "C" NOT NULL,
    "entry_id" BIGINT NOT NULL,

    CONSTRAINT "audit_people_pkey" PRIMARY KEY ("profile_id", "entry_id")
);

CREATE INDEX "audit_people_entry_id_idx" ON "audit_people"("entry_id");
