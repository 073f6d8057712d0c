// The Solve and Stream calls that watchers can see: all that are under way, and the last few that
// have ended. Nothing here touches a disk.

#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/job.h"
#include "server/pool.h"
#include "server/settings.h"

namespace arctour {

struct CallRecord {
  std::string id;
  Options options;
  std::uint32_t node_count = 0;
  std::uint64_t arc_count = 0;
  Instant created;
  std::optional<Instant> ended;
  JobState state;
  std::shared_ptr<const std::vector<Progress>> history;  // Once it has ended.
  std::shared_ptr<const Problem> problem;  // Maybe with no arcs; null if it was too large to keep.
  std::shared_ptr<Job> job;                // Until it has ended.
};

class RecentCalls {
 public:
  explicit RecentCalls(const Settings& settings);

  // For the pool's observer. Both pass over stored jobs.
  void NoteStart(const Job& job);
  void NoteEnd(const Job& job, const JobState& last);

  // In no order. `pool` knows the calls that are queued.
  std::vector<CallRecord> All(const Pool& pool) const;
  std::optional<CallRecord> Find(const std::string& id, const Pool& pool) const;
  void Forget(const CallRecord& call);

 private:
  struct Started {
    std::shared_ptr<Job> job;
    std::shared_ptr<const Problem> problem;  // A job drops its own just before it ends.
  };
  struct Ended {
    CallRecord call;
    Bytes bytes;
  };

  const Bytes most_bytes_;
  mutable std::mutex mutex_;
  std::map<std::string, Started> started_;
  std::set<std::string> forgotten_;  // Deleted, but not yet ended.
  std::deque<Ended> ended_;          // Oldest first.
  Bytes bytes_ = 0;
};

}  // namespace arctour
