// The store's tables, as the steps that build them.

#pragma once

#include <vector>

namespace arctour::sql {

// Entry k takes a database from version k to k + 1. A released entry never changes: add another.
//
// Times are microseconds since 1970. Each blob is an encoded message of arctour.v1, and `status`
// and `stop_reason` are the numbers of its enums. Large values have tables of their own, since
// SQLite writes a whole row again to change one column. `threads` also says which servers can run
// a job: see rows.h. The message in `history` has the checksum of a job's network as
// `outline.network`.
inline std::vector<std::vector<const char*>> Migrations() {
  return {{
      R"(CREATE TABLE arctour_jobs (
           id TEXT PRIMARY KEY,
           idempotency_key TEXT UNIQUE,
           request_sha256 {blob} NOT NULL,
           state TEXT NOT NULL
             CHECK (state IN ('queued', 'running', 'done', 'cancelled', 'failed')),
           cancel_requested INTEGER NOT NULL DEFAULT 0,
           node_count BIGINT NOT NULL,
           arc_count BIGINT NOT NULL,
           problem_bytes BIGINT NOT NULL,
           threads INTEGER NOT NULL,
           options {blob} NOT NULL,                        -- Options
           progress {blob},                                -- Progress
           status INTEGER NOT NULL DEFAULT 0,
           stop_reason INTEGER NOT NULL DEFAULT 0,
           error TEXT NOT NULL DEFAULT '',
           attempts INTEGER NOT NULL DEFAULT 0,            -- Also tells one lease from the next.
           fruitless_attempts INTEGER NOT NULL DEFAULT 0,  -- In a row, with no checkpoint.
           solution_version BIGINT NOT NULL DEFAULT 0,
           create_time BIGINT NOT NULL,
           start_time BIGINT,
           end_time BIGINT,
           lease_expire_time BIGINT))",
      "CREATE INDEX arctour_jobs_by_age ON arctour_jobs (create_time, id)",
      "CREATE INDEX arctour_jobs_by_state ON arctour_jobs (state, create_time, id)",
      "CREATE INDEX arctour_jobs_by_end ON arctour_jobs (end_time)",
      R"(CREATE TABLE arctour_problems (
           job_id TEXT PRIMARY KEY REFERENCES arctour_jobs ON DELETE CASCADE,
           outline {blob} NOT NULL,  -- Problem: all but the arcs and the warm start
           arcs {blob} NOT NULL      -- Problem: only those
         ))",
      R"(CREATE TABLE arctour_solutions (
           job_id TEXT PRIMARY KEY REFERENCES arctour_jobs ON DELETE CASCADE,
           solution {blob} NOT NULL  -- Solution: the checkpoint, and in the end the result
         ))",
      R"(CREATE TABLE arctour_histories (
           job_id TEXT PRIMARY KEY REFERENCES arctour_jobs ON DELETE CASCADE,
           history {blob} NOT NULL  -- GetJobResponse: only its history
         ))",
  }};
}

}  // namespace arctour::sql
