// Writes a town as OpenStreetMap's XML. Each block of a street is a way with two bends.

#include <array>
#include <cmath>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/generate/generate.h"
#include "core/generate/town.h"

namespace arctour {
namespace generate {
namespace {

constexpr double kNodesPerJunction = 4.5;
// The south-west corner, and the metres in a degree there.
constexpr double kWest = -12, kSouth = 46.5, kMetresEast = 76'540, kMetresNorth = 111'195;
constexpr Node kFirstMajorLine = 2 * Town::kAvenueSpacing;  // The row and column of the top class.
constexpr std::uint32_t kMostBowMetres = 5;
constexpr double kHouseMetres = 12;  // From the middle of the street.
// Of the crossings of two avenues, and of an avenue and a side street.
constexpr std::uint32_t kNoLeftTurnPercent = 30, kOnlyStraightPercent = 6, kNoUTurnPercent = 4;

constexpr std::array kStreetWords = {
    "Alder",  "Baker",   "Canal",   "Dover",  "Elm",      "Ferry",   "Garden",  "Harbour",
    "Ivy",    "Juniper", "King",    "Linden", "Market",   "Nettle",  "Orchard", "Poplar",
    "Quarry", "Rowan",   "Station", "Tanner", "Union",    "Vine",    "Willow",  "Yew",
    "Abbey",  "Bridge",  "Chapel",  "Dyer",   "Exchange", "Foundry", "Granary", "Hazel"};

class MapWriter {
 public:
  MapWriter(Node junctions, std::uint64_t seed)
      : dice_(seed), town_(junctions, dice_), at_(town_.Place(dice_)) {
    for (Node junction = 0; junction < junctions; ++junction) {
      town_.ForEachNeighbour(junction, [&](Node other, std::size_t street) {
        if (other < junction || !IsBuilt(street)) return;
        const double bow = 1.0 * dice_.Below(2 * kMostBowMetres + 1) - kMostBowMetres;
        blocks_.push_back({street, junction, other, bow});
      });
    }
  }

  void WriteMap(std::ostream& out) {
    out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\" "
           "generator=\"arctour\">\n";
    for (Node junction = 0; junction < town_.junctions(); ++junction) {
      WriteNode(junction + 1, {at_.x[junction], at_.y[junction]}, AvenuesAt(junction) == 2, out);
    }
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      WriteNode(FirstBend(i), Beside(blocks_[i], 0.3, blocks_[i].bow), false, out);
      WriteNode(FirstBend(i) + 1, Beside(blocks_[i], 0.7, blocks_[i].bow), false, out);
    }
    for (std::size_t i = 0; i < blocks_.size(); ++i) WriteWay(i, out);
    for (Node junction = 0; junction < town_.junctions(); ++junction) Restrict(junction, out);
    out << "</osm>\n";
  }

  // Each block has one address, until all have.
  void WriteAddresses(Node count, std::ostream& out) {
    out << "name,latitude,longitude\n";
    if (blocks_.empty()) return;
    const std::vector<Node> chosen =
        dice_.Sample(std::min<std::size_t>(count, blocks_.size()), blocks_.size());
    const Node per_block = std::max<Node>(8, 2 + 2 * (count / blocks_.size()));
    for (Node i = 0; i < count; ++i) {
      const Block& block = blocks_[chosen[i % chosen.size()]];
      const Node house = (block.from + block.street + i / chosen.size()) % per_block;
      const Node along =
          IsNorthward(block) ? block.from / town_.columns() : block.from % town_.columns();
      const Node pair = house / 2;  // Odd and even numbers face each other.
      const auto [x, y] = Beside(block, 0.3 + 0.8 * (pair + 0.5) / per_block,
                                 block.bow + (house % 2 == 0 ? kHouseMetres : -kHouseMetres));
      const std::string name =
          i == 0 ? "Depot"
                 : absl::StrCat(std::uint64_t{per_block} * along + house + 1, " ", NameOf(block));
      out << absl::StreamFormat("%s,%.6f,%.6f\n", name, kSouth + y / kMetresNorth,
                                kWest + x / kMetresEast);
    }
  }

 private:
  struct Block {
    std::size_t street;
    Node from, to;
    double bow;  // How far its bends lie to the left, in metres.
  };

  bool IsBuilt(std::size_t street) const {
    return town_.street(street).forward || town_.street(street).backward;
  }
  static bool IsNorthward(const Block& block) { return block.street == Town::North(block.from); }
  std::uint64_t FirstBend(std::size_t block) const { return town_.junctions() + 2 * block + 1; }

  // The row or the column that it lies in.
  Node LineOf(const Block& block) const {
    return IsNorthward(block) ? block.from % town_.columns() : block.from / town_.columns();
  }
  bool IsAvenue(const Block& block) const {
    return IsNorthward(block) ? LineOf(block) % Town::kAvenueSpacing == 0
                              : town_.IsAvenue(LineOf(block));
  }
  int AvenuesAt(Node junction) const {
    return town_.IsAvenue(junction / town_.columns()) +
           (junction % town_.columns() % Town::kAvenueSpacing == 0);
  }

  // Every third avenue is of a higher class, and so on up.
  const char* HighwayOf(const Block& block) const {
    if (!IsAvenue(block)) return "residential";
    const char* highway = "tertiary";
    Node spacing = Town::kAvenueSpacing;
    for (const char* higher : {"secondary", "primary", "trunk"}) {
      spacing *= 3;
      if (LineOf(block) % spacing != kFirstMajorLine) return highway;
      highway = higher;
    }
    return highway;
  }

  std::string NameOf(const Block& block) const {
    const bool northward = IsNorthward(block);
    const std::size_t words = kStreetWords.size(), round = LineOf(block) / words;
    const char* const kind =
        IsAvenue(block) ? (northward ? "Road" : "Avenue") : (northward ? "Lane" : "Street");
    return absl::StrCat(kStreetWords[(northward ? 7 * LineOf(block) + 3 : LineOf(block)) % words],
                        " ", kind, round > 0 ? absl::StrCat(" ", round + 1) : "");
  }

  // The point that lies `left` metres to the left of the straight line along a block.
  std::array<double, 2> Beside(const Block& block, double share, double left) const {
    const double dx = at_.x[block.to] - at_.x[block.from], dy = at_.y[block.to] - at_.y[block.from];
    const double aside = left / std::sqrt(dx * dx + dy * dy);
    return {at_.x[block.from] + share * dx - aside * dy,
            at_.y[block.from] + share * dy + aside * dx};
  }

  static void WriteNode(std::uint64_t id, std::array<double, 2> at, bool lights,
                        std::ostream& out) {
    out << absl::StreamFormat("<node id=\"%d\" lat=\"%.6f\" lon=\"%.6f\"%s\n", id,
                              kSouth + at[1] / kMetresNorth, kWest + at[0] / kMetresEast,
                              lights ? R"(><tag k="highway" v="traffic_signals"/></node>)" : "/>");
  }

  void WriteWay(std::size_t index, std::ostream& out) const {
    const Block& block = blocks_[index];
    const auto [forward, backward] = town_.street(block.street);
    std::array<std::uint64_t, 4> nodes = {block.from + 1, FirstBend(index), FirstBend(index) + 1,
                                          block.to + 1};
    if (!forward) std::ranges::reverse(nodes);
    std::string way = absl::StrCat("<way id=\"", block.street + 1, "\">");
    for (const std::uint64_t node : nodes) absl::StrAppend(&way, "<nd ref=\"", node, "\"/>");
    absl::StrAppend(&way, R"(<tag k="highway" v=")", HighwayOf(block), R"("/><tag k="name" v=")",
                    NameOf(block), "\"/>",
                    forward != backward ? R"(<tag k="oneway" v="yes"/>)" : "", "</way>\n");
    out << way;
  }

  // Restricts the traffic that comes to a junction from the south.
  void Restrict(Node junction, std::ostream& out) {
    const Node columns = town_.columns(), column = junction % columns;
    if (junction < columns || column == 0 || column + 1 == columns ||
        junction + columns >= town_.junctions() || !town_.IsAvenue(junction / columns)) {
      return;
    }
    const std::size_t from = Town::North(junction - columns), ahead = Town::North(junction);
    const std::size_t west = Town::East(junction - 1), back = Town::North(junction - 1 - columns);
    if (!town_.street(from).forward) return;
    const auto write = [&](const char* kind, const char* via_type, std::size_t via,
                           std::size_t to) {
      out << absl::StreamFormat(
          R"(<relation id="%d"><member type="way" ref="%d" role="from"/><member type="%s" ref="%d" role="via"/>)"
          R"(<member type="way" ref="%d" role="to"/><tag k="type" v="restriction"/>)"
          "<tag k=\"restriction\" v=\"%s\"/></relation>\n",
          junction + 1, from + 1, via_type, via + 1, to + 1, kind);
    };
    if (AvenuesAt(junction) == 2) {
      if (dice_.Percent(kNoLeftTurnPercent)) write("no_left_turn", "node", junction, west);
    } else if (town_.street(ahead).forward && dice_.Percent(kOnlyStraightPercent)) {
      write("only_straight_on", "node", junction, ahead);
    } else if (town_.street(back).backward && dice_.Percent(kNoUTurnPercent)) {
      write("no_u_turn", "way", west, back);
    }
  }

  Dice dice_;
  const Town town_;
  const Coordinates at_;
  std::vector<Block> blocks_;
};

}  // namespace
}  // namespace generate

void GenerateMap(Node nodes, Node stops, std::uint64_t seed, std::ostream& map,
                 std::ostream& addresses) {
  const double junctions = std::ceil(nodes / generate::kNodesPerJunction);
  generate::MapWriter writer(std::max<Node>(2, static_cast<Node>(junctions)), seed);
  writer.WriteMap(map);
  writer.WriteAddresses(stops, addresses);
}

}  // namespace arctour
