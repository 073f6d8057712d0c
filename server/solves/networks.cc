#include "server/solves/networks.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace arctour {

void Networks::Put(const std::string& name, std::shared_ptr<const Network> network) {
  Loaded loaded{std::move(network), std::chrono::system_clock::now()};
  const std::lock_guard lock(mutex_);
  std::swap(by_name_[name], loaded);  // The old one is freed once the lock is gone.
}

absl::StatusOr<std::shared_ptr<const Network>> Networks::Find(const std::string& name) const {
  const std::map<std::string, Loaded> all = All();
  if (const auto found = all.find(name); found != all.end()) return found->second.network;
  return absl::InvalidArgumentError(absl::StrCat(
      "the server has no network \"", absl::CHexEscape(name.substr(0, 64)), "\"; it has ",
      all.empty() ? "none" : absl::StrJoin(names(), ", "), " (--network)"));
}

std::map<std::string, Networks::Loaded> Networks::All() const {
  const std::lock_guard lock(mutex_);
  return by_name_;
}

std::vector<std::string> Networks::names() const {
  std::vector<std::string> names;
  for (const auto& entry : All()) names.push_back(entry.first);
  return names;
}

}  // namespace arctour
