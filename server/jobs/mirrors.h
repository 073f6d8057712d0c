// Stand-ins for the stored jobs that somebody watches, so that a Feed can follow one as it follows
// a call. However many watch a job, it is read once, and the search itself wakes none of them.
//
// A job that runs here is mirrored from its worker, and any other from its checkpoints. Its end
// always comes from the store, so that no watcher hears of a result that might yet be lost.

#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "server/job.h"
#include "server/jobs/chore.h"
#include "server/jobs/runner.h"
#include "server/settings.h"
#include "server/store/store.h"

namespace arctour {

class Mirrors {
 public:
  Mirrors(const Settings& settings, Store& store, const Runner& runner);
  ~Mirrors();

  // A job that is in no pool, and stays in `state`.
  static std::shared_ptr<Job> StandIn(const std::string& id, const JobState& state);

  // Waits on the store, unless the job is watched already.
  absl::StatusOr<std::shared_ptr<Job>> Open(const std::string& id);
  // A function that says that the store has changed, sooner than polling would find out.
  std::function<void()> Poker() const { return poller_.Poker(); }
  // Ends every watch with Unavailable. Open must not be called after this.
  void Close();

 private:
  struct Mirror;

  std::vector<std::shared_ptr<Mirror>> Watched();
  absl::Status Poll(Mirror& mirror);
  void Relay(Mirror& mirror);
  static void Publish(Mirror& mirror, const JobState& news);

  const Settings& settings_;
  Store& store_;
  const Runner& runner_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Mirror>> mirrors_;
  Chore poller_, relay_;  // Apart, so that a slow store holds up neither tours nor heartbeats.
};

absl::Status JobFailed(const std::string& error);

}  // namespace arctour
