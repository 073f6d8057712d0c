#include "core/osm/access.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace arctour::osm {
namespace {

constexpr std::array<std::string_view, 2> kDirections = {":forward", ":backward"};

bool IsOneOf(std::string_view value, std::initializer_list<std::string_view> values) {
  return std::ranges::find(values, value) != values.end();
}

std::optional<double> FigureOf(const std::vector<TagFigure>& table, std::string_view value) {
  const auto entry = std::ranges::find(table, value, &TagFigure::value);
  return entry == table.end() ? std::nullopt : std::optional(entry->figure);
}

// A tag for one direction overrules the one for both.
std::string_view Directed(const Tags& tags, std::string_view key, std::string_view direction) {
  const std::string_view value = tags.Get(key, direction);
  return value.empty() ? tags.Get(key) : value;
}

// From the least permission to the most.
enum class Permission { kUntold, kNo, kDismount, kLocal, kYes };

// Of several values the most permissive holds. Any that is not listed here, such as `private` or
// `agricultural`, is for somebody else.
Permission PermissionOf(std::string_view value) {
  Permission most = Permission::kUntold;
  if (value.empty()) return most;
  for (const std::string_view part : PartsOf(value)) {
    Permission one = Permission::kNo;
    if (part == "unknown") one = Permission::kUntold;
    if (part == "dismount") one = Permission::kDismount;
    if (IsOneOf(part, {"destination", "delivery", "customers"})) one = Permission::kLocal;
    if (IsOneOf(part, {"yes", "designated", "permissive", "official", "public", "discouraged",
                       "optional_sidepath"})) {
      one = Permission::kYes;
    }
    most = std::max(most, one);
  }
  return most;
}

struct Access {
  Permission permission;
  bool named;  // Whether the tag is for this mode of travel, and not for everybody.
};

Access AccessOf(const Profile& profile, const Tags& tags, std::string_view direction) {
  for (const std::string_view mode : profile.modes) {
    const Permission permission = PermissionOf(Directed(tags, mode, direction));
    if (permission != Permission::kUntold)
      return {permission, mode != "vehicle" || profile.is_motor};
  }
  return {PermissionOf(Directed(tags, "access", direction)), false};
}

bool Fits(const Profile& profile, const Tags& tags, std::string_view direction) {
  const auto within = [&](std::string_view key, auto parse, double own) {
    const std::string_view value = own > 0 ? Directed(tags, key, direction) : "";
    return value.empty() || parse(value).value_or(own) >= own;
  };
  return within("maxheight", ParseMetres, profile.height) &&
         within("maxheight:physical", ParseMetres, profile.height) &&
         within("maxwidth", ParseMetres, profile.width) &&
         within("maxwidth:physical", ParseMetres, profile.width) &&
         within("maxlength", ParseMetres, profile.length) &&
         within("maxweight", ParseTonnes, profile.tonnes);
}

bool HasContraflowLane(const Tags& tags, bool reversed) {
  return std::ranges::any_of(
      std::array{"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"},
      [&](const char* key) {
        const std::string_view lane = tags.Get(key), one_way = tags.Get(key, ":oneway");
        return lane.starts_with("opposite") || (IsOneOf(lane, {"lane", "track"}) &&
                                                IsOneOf(one_way, {"no", reversed ? "yes" : "-1"}));
      });
}

// Whether the one-way tags allow each direction.
std::array<bool, 2> DirectionsOf(const Profile& profile, const Tags& tags, const Highway& highway) {
  std::string_view value;
  for (const std::string_view mode : profile.modes) {
    if (value.empty()) value = tags.Get("oneway:", mode);
  }
  if (value.empty() && profile.is_vehicle) {
    value = tags.Get("oneway");
    if (value.empty() && (highway.value == "motorway" ||
                          IsOneOf(tags.Get("junction"), {"roundabout", "circular"}))) {
      value = "yes";
    }
    if (!profile.is_motor && !value.empty() && HasContraflowLane(tags, value == "-1")) value = "no";
  }
  if (IsOneOf(value, {"yes", "true", "1"})) return {true, false};
  if (IsOneOf(value, {"-1", "reverse"})) return {false, true};
  if (value == "reversible") return {false, false};  // It depends on the time of day.
  return {true, true};
}

double SpeedOf(const Profile& profile, const Tags& tags, const Highway& highway,
               std::string_view direction) {
  double speed = highway.km_per_hour;
  if (profile.share_of_limit > 0) {
    for (const char* key : {"maxspeed:advisory", "maxspeed", "maxspeed:type", "source:maxspeed"}) {
      const std::optional<double> limit = ParseKmPerHour(Directed(tags, key, direction));
      if (!limit) continue;
      speed = std::clamp(profile.share_of_limit * *limit, 1.0, 200.0);
      break;
    }
  }
  for (const char* key : {"surface", "smoothness", "tracktype"}) {
    speed = std::min(speed, FigureOf(profile.top_speeds, tags.Get(key)).value_or(speed));
  }
  return speed;
}

// The way's own default, which some tags make stricter than its kind's.
Entry EntryOf(const Profile& profile, const Tags& tags, const Highway& highway) {
  const bool reserved =
      profile.is_motor ? tags.Get("service") == "emergency_access" : tags.Get("motorroad") == "yes";
  return reserved ? Entry::kIfNamed : highway.entry;
}

}  // namespace

std::optional<WayUse> UseOfWay(const Profile& profile, const Tags& tags) {
  const std::string_view kind = tags.Get("highway"), route = tags.Get("route");
  const bool is_ferry = route == "ferry" || (route == "shuttle_train" && profile.is_motor);
  if (kind.empty() && !is_ferry) return std::nullopt;
  const auto listed = std::ranges::find(profile.highways, kind, &Highway::value);
  if ((!is_ferry && listed == profile.highways.end()) || tags.Get("impassable") == "yes" ||
      (profile.is_vehicle && tags.Get("area") == "yes")) {
    return WayUse{};
  }
  const Highway highway =
      is_ferry ? Highway{"", profile.ferry_km_per_hour, network::StreetClass::kFerry} : *listed;
  const Entry entry = EntryOf(profile, tags, highway);
  const std::array<bool, 2> directions = DirectionsOf(profile, tags, highway);
  WayUse use = {.street_class = highway.street_class};
  if (is_ferry) use.seconds = ParseSeconds(tags.Get("duration")).value_or(0);
  for (const int way : {0, 1}) {
    const auto [permission, named] = AccessOf(profile, tags, kDirections[way]);
    const bool pushed = permission == Permission::kDismount;
    const bool allowed = entry == Entry::kOpen ? permission != Permission::kNo
                                               : (permission == Permission::kYes || pushed) &&
                                                     (named || entry == Entry::kIfAllowed);
    // As in `bicycle:backward=yes`.
    const bool exempt =
        PermissionOf(tags.Get(profile.modes.front(), kDirections[way])) == Permission::kYes;
    if (!allowed || !(directions[way] || exempt) || !Fits(profile, tags, kDirections[way]))
      continue;
    const double speed =
        is_ferry ? highway.km_per_hour : SpeedOf(profile, tags, highway, kDirections[way]);
    use.km_per_hour[way] = pushed ? std::min(speed, profile.pushing_km_per_hour) : speed;
    use.local[way] = permission == Permission::kLocal;
  }
  return use;
}

std::optional<NodeUse> UseOfNode(const Profile& profile, const Tags& tags) {
  NodeUse use;
  const std::string_view barrier = tags.Get("barrier"), highway = tags.Get("highway");
  const Permission permission = AccessOf(profile, tags, "").permission;
  const bool is_level =
      barrier == "kerb" &&
      (IsOneOf(tags.Get("kerb"), {"lowered", "flush", "no"}) || highway == "crossing");
  double seconds = 0;
  if (!barrier.empty() && !is_level && permission == Permission::kUntold) {
    seconds = FigureOf(profile.barriers, barrier).value_or(profile.other_barriers);
    if (tags.Get("locked") == "yes") seconds = Profile::kBlocks;
  }
  // A crossing's access tags are about the path that crosses.
  const bool is_crossing =
      barrier.empty() && (highway == "crossing" || !tags.Get("crossing").empty());
  const bool forbidden = permission == Permission::kNo && !(is_crossing && profile.is_vehicle);
  use.blocks = seconds == Profile::kBlocks || forbidden || !Fits(profile, tags, "");
  use.is_barrier = use.blocks || seconds > 0;
  if (use.blocks) return use;

  const double delay = FigureOf(profile.delays, highway).value_or(0);
  std::string_view direction = tags.Get("traffic_signals:direction");
  if (direction.empty()) direction = tags.Get("direction");
  use.seconds[0] = seconds + (direction == "backward" ? 0 : delay);
  use.seconds[1] = seconds + (direction == "forward" ? 0 : delay);
  return seconds + delay > 0 ? std::optional(use) : std::nullopt;
}

std::string_view RestrictionFor(const Profile& profile, const Tags& tags) {
  constexpr std::string_view kType = "restriction";
  const auto is_own = [&](std::string_view mode) {
    return std::ranges::find(profile.modes, mode) != profile.modes.end();
  };
  // An older way to name the mode is `type=restriction:hgv`.
  const std::string_view type = tags.Get("type");
  const bool typed = type.starts_with("restriction:") && is_own(type.substr(kType.size() + 1));
  if (type != kType && !typed) return {};
  std::string_view value;
  for (const std::string_view mode : profile.modes) {
    if (value.empty()) value = tags.Get("restriction:", mode);
  }
  if (value.empty() && (profile.is_vehicle || typed)) value = tags.Get(kType);
  const bool known =
      (value.starts_with("no_") || value.starts_with("only_")) && !value.ends_with("_on_red");
  return known && std::ranges::none_of(PartsOf(tags.Get("except")), is_own) ? value : "";
}

double TurnSeconds(const Profile& profile, double degrees) {
  const std::array<double, 5>& table = degrees > 0 ? profile.far_turns : profile.near_turns;
  const double steps = std::abs(degrees) / 45;
  const int step = std::min(3, static_cast<int>(steps));
  return std::lerp(table[step], table[step + 1], steps - step);
}

}  // namespace arctour::osm
