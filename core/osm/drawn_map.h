// A tiny map, drawn in text, for tests. Each letter is a node, and its id is the letter's code.
// Each digit is a place that is no node. A column is 10 m wide, and a row 10 m high.
//
//   DrawnMap map(R"(a b
//                     c)");
//   map.Way("abc", "oneway=yes");
//   map.Route("ac") == "abc"

#pragma once

#include <iterator>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "core/network/geometry.h"
#include "core/network/network_legs.h"
#include "core/network/scratch_file.h"
#include "core/osm/load_network.h"

namespace arctour {

class DrawnMap {
 public:
  explicit DrawnMap(const std::string& picture) {
    constexpr double kDegreesPerCell = 10 / network::kMetresPerStep / network::kStepsPerDegree;
    int row = 0, column = 0;
    for (const char sign : picture) {
      if (std::isalnum(sign)) {
        at_[sign] =
            network::Position::OfDegrees(20 + column * kDegreesPerCell, -row * kDegreesPerCell);
      }
      row += sign == '\n';
      column = sign == '\n' ? 0 : column + 1;
    }
  }

  // Tags are as "oneway=yes maxspeed=30". A way is residential unless it has a `highway` or a
  // `route`. It may name nodes that are not drawn.
  DrawnMap& Way(const std::string& nodes, std::string tags = "") {
    if (tags.find("highway=") == std::string::npos && tags.find("route=") == std::string::npos) {
      tags += " highway=residential";
    }
    ways_ += "<way id='" + IdOf(nodes) + "'>";
    for (const char node : nodes) ways_ += "<nd ref='" + std::to_string(node) + "'/>";
    ways_ += Xml(tags) + "</way>\n";
    return *this;
  }
  DrawnMap& Ways(const std::string& each) {
    for (const std::string& nodes : WordsOf(each)) Way(nodes);
    return *this;
  }
  DrawnMap& Tag(char node, const std::string& tags) {
    node_tags_[node] = Xml(tags);
    return *this;
  }
  // Each member is a list of ways, but `via` may be one node.
  DrawnMap& Restrict(const std::string& from, const std::string& via, const std::string& to,
                     const std::string& tags) {
    ways_ += "<relation id='" + std::to_string(ways_.size()) + "'>";
    for (const auto& [role, members] : {std::pair("from", from), {"via", via}, {"to", to}}) {
      for (const std::string& member : WordsOf(members)) {
        ways_ += member.size() == 1 ? "<member type='node' ref='" + std::to_string(member[0])
                                    : "<member type='way' ref='" + IdOf(member);
        ways_ += "' role='" + std::string(role) + "'/>";
      }
    }
    ways_ += Xml(tags.starts_with("type=") ? tags : "type=restriction " + tags) + "</relation>\n";
    return *this;
  }
  DrawnMap& For(TravelMode profile, bool shortest = false) {
    options_.profile = profile;
    options_.shortest = shortest;
    return *this;
  }

  // The nodes come last, as in an unsorted file.
  std::string Text() const {
    std::ostringstream text;
    text.precision(12);
    text << std::fixed << "<osm version='0.6'>\n" << ways_;
    for (auto node = at_.rbegin(); node != at_.rend(); ++node) {
      const auto& [sign, at] = *node;
      text << "<node id='" << int{sign} << "' lat='" << at.latitude() << "' lon='" << at.longitude()
           << "'>" << (node_tags_.contains(sign) ? node_tags_.at(sign) : "") << "</node>\n";
    }
    return text.str() + "</osm>\n";
  }

  absl::StatusOr<std::shared_ptr<const Network>> Prepare() {
    notes_.clear();
    options_.on_note = [this](const std::string& note) { notes_ += note + "\n"; };
    return PrepareNetwork(ScratchFile("drawn.osm", Text()).path, options_);
  }
  const std::string& notes() const { return notes_; }

  // A closed route through these places. Letters are given as nodes, and digits by where they lie.
  Problem Round(const std::string& places) {
    Problem problem;
    problem.network = Prepare().value();
    for (const char sign : places) {
      Place& place = problem.places.emplace_back(Place{.name = {sign}});
      if (std::isalpha(sign)) {
        place.node = std::to_string(sign);
      } else {
        place.latitude = at_.at(sign).latitude();
        place.longitude = at_.at(sign).longitude();
      }
    }
    return problem;
  }

  // The best trip through the places in their order, without the way back, and what it costs.
  struct Driven {
    std::string nodes = "no way";
    double cost = HUGE_VAL;
    Trip trip{};
  };
  Driven Drive(Problem problem) const {
    problem.open = true;
    problem.end = problem.places.size() - 1;
    const absl::StatusOr<std::unique_ptr<LegSource>> legs = NetworkLegs(problem);
    if (!legs.ok()) return {std::string(legs.status().message())};
    const LegTable table = *(*legs)->Table(false, [] { return false; });
    const std::size_t count = table.stop_of.size();
    std::vector<std::pair<double, std::vector<Node>>> best(count, {HUGE_VAL, {}});
    for (Node to = 0; to < count; ++to) {
      if (table.stop_of[to] == 0) best[to].first = 0;
      for (Node from = 0; from < to; ++from) {
        if (table.stop_of[from] + 1 != table.stop_of[to]) continue;
        best[to] = std::min(best[to],
                            {best[from].first + table.costs[from * count + to], best[from].second});
      }
      best[to].second.push_back(to);
    }
    if (std::isinf(best.back().first)) return {};
    Solution solution;
    (*legs)->Describe(best.back().second, solution);
    Driven driven = {"", best.back().first, *solution.trip};
    for (std::size_t i = 0; i < driven.trip.line.x.size(); ++i) {
      const auto at = network::Position::OfDegrees(driven.trip.line.x[i], driven.trip.line.y[i]);
      for (const auto& [sign, own] : at_) {
        if (std::isalpha(sign) && own == at && !driven.nodes.ends_with(sign)) driven.nodes += sign;
      }
    }
    return driven;
  }
  Driven Drive(const std::string& places) { return Drive(Round(places)); }
  // The nodes that are passed.
  std::string Route(const std::string& places) { return Drive(places).nodes; }

 private:
  static std::vector<std::string> WordsOf(const std::string& text) {
    std::istringstream in(text);
    return {std::istream_iterator<std::string>(in), {}};
  }
  static std::string Xml(const std::string& tags) {
    std::string xml;
    for (const std::string& tag : WordsOf(tags)) {
      const std::size_t equals = tag.find('=');
      xml += "<tag k='" + tag.substr(0, equals) + "' v='" + tag.substr(equals + 1) + "'/>";
    }
    return xml;
  }
  // Negative, as an editor's are.
  std::string IdOf(const std::string& way) {
    return "-" + std::to_string(way_ids_.emplace(way, way_ids_.size() + 1).first->second);
  }

  std::map<char, network::Position> at_;
  std::map<char, std::string> node_tags_;
  std::map<std::string, std::size_t> way_ids_;
  std::string ways_;  // And relations.
  PrepareOptions options_;
  std::string notes_;
};

}  // namespace arctour
