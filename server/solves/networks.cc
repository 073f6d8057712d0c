#include "server/solves/networks.h"

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace arctour {

void Networks::Put(const std::string& name, std::shared_ptr<const Network> network) {
  const std::lock_guard lock(mutex_);
  by_name_[name].swap(network);
}

absl::StatusOr<std::shared_ptr<const Network>> Networks::Find(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
  const auto key = [](std::string* list, const auto& entry) { *list += entry.first; };
  return absl::InvalidArgumentError(absl::StrCat(
      "the server has no network \"", absl::CHexEscape(name.substr(0, 64)), "\"; it has ",
      by_name_.empty() ? "none" : absl::StrJoin(by_name_, ", ", key), " (--network)"));
}

}  // namespace arctour
