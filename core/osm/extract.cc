#include "core/osm/extract.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "core/formats/text/text.h"

namespace arctour::osm {
namespace {

template <typename Object>
void SortAndKeepLast(std::vector<Object>& objects) {
  if (!std::ranges::is_sorted(objects, {}, &Object::id)) {
    std::vector<std::size_t> order(objects.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(objects[i].id, i); });
    std::vector<Object> sorted;
    sorted.reserve(objects.size());
    for (const std::size_t i : order) sorted.push_back(objects[i]);
    objects = std::move(sorted);
  }
  const auto same = [](const Object& a, const Object& b) { return a.id == b.id; };
  objects.erase(objects.begin(), std::unique(objects.rbegin(), objects.rend(), same).base());
}

class Collector : public Listener {
 public:
  Collector(const Profile& profile, absl::FunctionRef<void(double)> progress)
      : profile_(profile), progress_(progress) {}

  void OnNode(Id id, network::Position at, const Tags& tags) override {
    extract_.points.push_back({id, at});
    if (tags.pairs.empty()) return;
    if (const std::optional<NodeUse> use = UseOfNode(profile_, tags)) {
      extract_.obstacles.push_back({id, *use});
    }
  }

  void OnWay(Id id, std::span<const Id> nodes, const Tags& tags) override {
    const std::optional<WayUse> use = UseOfWay(profile_, tags);
    if (!use) return;
    if (use->closed()) {
      ++extract_.closed_ways;
      return;
    }
    extract_.conditional_rules += HasCondition(tags);
    std::vector<Id>& all = extract_.way_nodes;
    const std::string_view name = tags.Get("name");
    extract_.ways.push_back({id, all.size(), all.size() + nodes.size(),
                             PlaceOf(name.empty() ? tags.Get("ref") : name), *use,
                             tags.Get("junction") == "roundabout"});
    all.insert(all.end(), nodes.begin(), nodes.end());
  }

  void OnRelation(std::span<const Member> members, const Tags& tags) override {
    const std::string_view value = RestrictionFor(profile_, tags);
    if (value.empty()) {
      extract_.conditional_rules +=
          profile_.is_vehicle && !tags.Get("restriction:conditional").empty();
      return;
    }
    Extract::Restriction restriction = {value.starts_with("only_"), value.ends_with("_u_turn")};
    for (const auto& [is_way, id, role] : members) {
      if (role == "via") (is_way ? restriction.via_ways : restriction.via_nodes).push_back(id);
      if (role == "from" && is_way) restriction.from.push_back(id);
      if (role == "to" && is_way) restriction.to.push_back(id);
    }
    extract_.restrictions.push_back(std::move(restriction));
  }

  void OnProgress(double share) override { progress_(share); }

  Extract Finish() && {
    SortAndKeepLast(extract_.points);
    SortAndKeepLast(extract_.obstacles);
    SortAndKeepLast(extract_.ways);
    return std::move(extract_);
  }

 private:
  bool HasCondition(const Tags& tags) const {
    const auto has = [&](std::string_view key) { return !tags.Get(key, ":conditional").empty(); };
    return has("access") || (profile_.is_vehicle && has("oneway")) ||
           std::ranges::any_of(profile_.modes, has);
  }

  std::uint32_t PlaceOf(std::string_view name) {
    if (name.empty()) return 0;
    const auto [entry, added] = places_.try_emplace(std::string(name), extract_.names.size());
    if (added) {
      const std::string text = formats::ToUtf8(name);
      extract_.names.insert(extract_.names.end(), text.c_str(), text.c_str() + text.size() + 1);
    }
    return entry->second;
  }

  const Profile& profile_;
  absl::FunctionRef<void(double)> progress_;
  Extract extract_;
  absl::flat_hash_map<std::string, std::uint32_t> places_;  // Of the names.
};

}  // namespace

absl::StatusOr<Extract> ReadExtract(const std::string& path, const std::string& format,
                                    const Profile& profile,
                                    absl::FunctionRef<void(double)> progress) {
  Collector collector(profile, progress);
  if (absl::Status status = ReadObjects(path, format, collector); !status.ok()) return status;
  return std::move(collector).Finish();
}

}  // namespace arctour::osm
