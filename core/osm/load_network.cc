#include "core/osm/load_network.h"

#include <algorithm>
#include <utility>

#include "core/formats/read.h"
#include "core/formats/text/text.h"
#include "core/model/validate.h"
#include "core/network/prepare.h"
#include "core/network/prepared_file.h"
#include "core/osm/extract.h"
#include "core/osm/restrictions.h"
#include "core/osm/streets.h"

namespace arctour {
namespace {

using formats::Concat;

constexpr std::string_view kOsmAttribution = "© OpenStreetMap contributors";
// These keep the numbers of points, states and links within 32 bits.
constexpr std::size_t kMostMapNodes = 4'000'000'000, kMostWayNodes = 200'000'000;

osm::Profile ProfileOf(TravelMode mode) {
  if (mode == TravelMode::kBicycle) return osm::BicycleProfile();
  return mode == TravelMode::kFoot ? osm::FootProfile() : osm::CarProfile();
}

class Preparation {
 public:
  Preparation(const std::string& path, const PrepareOptions& options)
      : path_(path), options_(options) {}

  absl::StatusOr<std::shared_ptr<const Network>> OfMap(const std::string& format) const {
    if (options_.coordinates) return Refusal(" is a map, which has its own coordinates");
    const osm::Profile profile = ProfileOf(options_.profile.value_or(TravelMode::kCar));
    network::TurnRules rules;
    absl::StatusOr<network::Draft> draft = ReadStreets(format, profile, rules);
    if (!draft.ok()) return draft.status();
    std::shared_ptr<const Network> network = network::PrepareStreets(
        *std::move(draft), std::move(rules), [&](double share) { Show("contracting", share); });
    NoteIslands(*network);
    return network;
  }

  absl::StatusOr<std::shared_ptr<const Network>> OfArcs() const {
    absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::File(path_), options_.read);
    if (!file.ok()) return file.status();
    Problem& problem = file->problem;
    if (!problem.places.empty())
      return Refusal(" holds places, and is neither a map nor an arc list");
    if (options_.profile.value_or(TravelMode::kCar) != TravelMode::kCar || options_.shortest) {
      return Refusal(
          " is an arc list, which has its own costs: --profile and --shortest are for "
          "OpenStreetMap");
    }
    if (options_.coordinates) {
      absl::StatusOr<Coordinates> at =
          ReadCoordinates(Input::File(*options_.coordinates), problem, options_.read);
      if (!at.ok()) return at.status();
      problem.coordinates = *std::move(at);
    }
    if (const absl::Status status = Validate(problem); !status.ok()) {
      return absl::Status(status.code(), path_ + ": " + std::string(status.message()));
    }
    for (const std::string& note : file->notes) Note(note);
    if (!problem.coordinates.x.empty() && !problem.coordinates.geographic) {
      Note("left out the coordinates, which are no latitudes and longitudes: give places as nodes");
    }
    if (!problem.durations.empty()) {
      return Refusal(
          " has durations, which a network cannot keep beside its costs: leave them out");
    }
    return network::PrepareArcs(
        problem, [&](double share) { Show("contracting", share); }, file->seconds_per_unit);
  }

 private:
  absl::StatusOr<network::Draft> ReadStreets(const std::string& format, const osm::Profile& profile,
                                             network::TurnRules& rules) const {
    const absl::StatusOr<osm::Extract> extract =
        osm::ReadExtract(path_, format, profile, [&](double share) { Show("reading", share); });
    if (!extract.ok()) return extract.status();
    if (extract->points.size() > kMostMapNodes || extract->way_nodes.size() > kMostWayNodes) {
      return absl::ResourceExhaustedError(
          Concat(path_, " is too large: its streets may have ", kMostWayNodes, " nodes"));
    }
    Show("joining streets", 0);
    osm::Streets streets = osm::CutIntoSegments(
        *extract, options_.shortest ? network::Measure::kMetres : network::Measure::kSeconds);
    if (streets.draft.segments.empty()) {
      return Refusal(streets.cut_ways > 0 ? " has streets, but not their nodes"
                                          : Concat(" has no street that the profile \"",
                                                   profile.name, "\" may use"));
    }
    const std::uint64_t unused = osm::AddRestrictions(*extract, streets, rules);
    rules.delays = std::move(streets.delays);
    rules.turn_seconds = [&profile, sign = streets.left_hand_traffic ? -1 : 1](double degrees) {
      return osm::TurnSeconds(profile, sign * degrees);
    };
    rules.u_turn_seconds = profile.u_turn_seconds;

    Count(extract->closed_ways, "way",
          Concat("left out: closed to the profile \"", profile.name, "\""));
    Count(streets.cut_ways, "way", "cut short: the file lacks some of the nodes");
    Count(streets.blocking_barriers, "barrier", "cannot be passed");
    Count(unused, "turn restriction",
          Concat("of ", extract->restrictions.size(),
                 " left out: the ways are missing, closed or not joined"));
    Count(extract->conditional_rules, "conditional rule",
          "ignored, such as a ban at certain hours");
    if (streets.left_hand_traffic) Note("traffic keeps to the left, going by the roundabouts");

    network::Summary& summary = streets.draft.summaries.front();
    summary.profile = streets.draft.AddText(profile.name);
    summary.attribution = streets.draft.AddText(kOsmAttribution);
    summary.left_hand_traffic = streets.left_hand_traffic;
    return std::move(streets.draft);
  }

  void NoteIslands(const Network& network) const {
    const auto is_apart = [](const network::Segment& segment) { return !segment.IsOnMainland(); };
    const auto& segments = network.contents().segments;
    Count(std::ranges::count_if(segments, is_apart), "street segment",
          Concat("of ", segments.size(), " cannot be reached from the rest, or cannot be left"));
  }

  void Show(std::string_view stage, double share) const {
    if (options_.on_progress) options_.on_progress(stage, share);
  }
  void Note(const std::string& note) const {
    if (options_.on_note) options_.on_note(note);
  }
  void Count(std::uint64_t count, std::string_view thing, std::string_view fate) const {
    if (count > 0) Note(Concat(count, " ", thing, count == 1 ? " " : "s ", fate));
  }
  absl::Status Refusal(const std::string& cause) const {
    return absl::InvalidArgumentError(path_ + cause);
  }

  const std::string& path_;
  const PrepareOptions& options_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<const Network>> PrepareNetwork(const std::string& path,
                                                              const PrepareOptions& options) {
  if (network::IsPreparedFile(path)) {
    return absl::InvalidArgumentError(path + " is a prepared network already");
  }
  const Preparation preparation(path, options);
  const std::optional<std::string> format = osm::FormatOf(path);
  return format ? preparation.OfMap(*format) : preparation.OfArcs();
}

absl::StatusOr<std::shared_ptr<const Network>> LoadNetwork(const std::string& path,
                                                           const PrepareOptions& options) {
  return network::IsPreparedFile(path) ? Network::Open(path) : PrepareNetwork(path, options);
}

}  // namespace arctour
