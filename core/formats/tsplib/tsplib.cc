#include "core/formats/tsplib/tsplib.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/functional/function_ref.h"
#include "core/formats/problem/arc_sink.h"
#include "core/formats/text/words.h"
#include "core/points/metric.h"

namespace arctour::formats {
namespace {

// "KEY : value", or a section's name and whatever follows it. The key is in lower case.
struct Entry {
  std::string key;
  std::string_view value;
};

Entry ToEntry(std::string_view line) {
  line = Trim(line);
  const std::size_t length = std::min(line.find_first_of(": \t"), line.size());
  std::string_view value = Trim(line.substr(length));
  if (value.starts_with(':')) value = Trim(value.substr(1));
  return {Lower(line.substr(0, length)), value};
}

// Free text, which a stray no-break space may have glued to its key.
bool IsRemark(const Entry& entry) {
  return entry.key.empty() || entry.key == "name" || entry.key.starts_with("name\xC2") ||
         entry.key.starts_with("comment");
}

constexpr std::size_t kMostKeywords = 50;

constexpr std::string_view kTypes[] = {"atsp", "tsp", "hcp", "sop", "tsptw"};

// A "KEY : value" line that is no part of TSPLIB's or LKH's richer problems, such as "OPTIMAL :
// 139".
bool MayBeSkipped(const Entry& entry, std::string_view line) {
  constexpr std::string_view kWeighty[] = {"section",   "capacity", "vehicle", "salesm", "distance",
                                           "service",   "scale",    "sets",    "demand", "depot",
                                           "risk",      "limit",    "edge",    "weight", "node",
                                           "dimension", "type"};
  const auto in_key = [&](std::string_view word) {
    return entry.key.find(word) != std::string::npos;
  };
  return line.find(':') != std::string_view::npos && !entry.value.empty() &&
         !ParseReal(entry.key) && std::ranges::none_of(kWeighty, in_key);
}

bool IsEof(std::string_view word) { return word == "EOF" || word == "eof" || word == "Eof"; }

// Which cells of the matrix an EDGE_WEIGHT_SECTION lists, row by row. A triangle by columns is the
// other triangle by rows.
struct Layout {
  std::string_view name;
  bool lower, diagonal, upper;
};

constexpr Layout kLayouts[] = {
    {"full_matrix", true, true, true},     {"upper_row", false, false, true},
    {"lower_row", true, false, false},     {"upper_diag_row", false, true, true},
    {"lower_diag_row", true, true, false}, {"upper_col", true, false, false},
    {"lower_col", false, false, true},     {"upper_diag_col", true, true, false},
    {"lower_diag_col", false, true, true},
};

// An EDGE_WEIGHT_TYPE that is worked out from coordinates.
struct Formula {
  std::string_view name;
  int dimensions;
  Metric metric;
};

constexpr Formula kFormulas[] = {
    {"euc_2d", 2, Metric::kTsplibEuc},   {"euc_3d", 3, Metric::kTsplibEuc},
    {"ceil_2d", 2, Metric::kTsplibCeil}, {"man_2d", 2, Metric::kTsplibMan},
    {"man_3d", 3, Metric::kTsplibMan},   {"max_2d", 2, Metric::kTsplibMax},
    {"max_3d", 3, Metric::kTsplibMax},   {"att", 2, Metric::kTsplibAtt},
    {"geo", 2, Metric::kTsplibGeo},
};

// GEO writes 12°30′ as 12.30.
double GeoDegrees(double degrees_and_minutes) {
  const double degrees = std::trunc(degrees_and_minutes);
  return degrees + 5 * (degrees_and_minutes - degrees) / 3;
}

struct Edge {
  Node a, b;
  std::uint64_t line;
};

class TsplibReader {
 public:
  TsplibReader(LineReader& lines, const ReadOptions& options)
      : lines_(lines), options_(options), arcs_(options, file_) {
    file_.problem.label_offset = 1;
  }

  ProblemFile Read() && {
    while (!ended_ && lines_.Next(rest_)) {
      const std::string_view whole = Trim(rest_);
      const Entry entry = ToEntry(rest_);
      if (IsRemark(entry)) continue;
      if (entry.key == "eof") break;
      if (!seen_.insert(entry.key).second) Fail(line(), Quote(whole), " comes a second time");
      rest_ = entry.value;
      if (ReadKeyword(entry.key) || ReadSection(entry.key)) continue;
      if (!MayBeSkipped(entry, whole)) FailUnknown(whole);
      CheckLimit(line(), seen_.size(), kMostKeywords, "keywords or more");
      file_.notes.push_back(Concat("line ", line(), " is not used: ", Quote(whole)));
    }
    if (!seen_.contains("dimension")) Fail(line(), "the file ends with no DIMENSION");
    if (saw_zero_) CountFromZero();
    MakeArcs();
    CheckFixedEdges();
    MakeRules();
    MakeCoordinates();
    NoteCoarseRounding();
    return std::move(file_);
  }

 private:
  std::uint64_t line() const { return lines_.number(); }
  Node node_count() const { return file_.problem.node_count; }

  [[noreturn]] void FailUnknown(std::string_view text) const {
    if (std::string_view rest = text; ParseReal(TakeWord(rest))) {
      Fail(line(), "more numbers than DIMENSION and the format call for: ", Quote(text));
    }
    Fail(line(), Quote(text), " is not supported, and to skip it might change the problem");
  }

  bool ReadKeyword(const std::string& key) {
    std::string_view rest = rest_;
    const std::string_view word = TakeWord(rest);
    const std::string value = Lower(word);
    if (key == "type") {
      if (value == "tour") Fail(line(), "this is a tour, not a problem");
      if (std::ranges::count(kTypes, value) == 0) {
        Fail(line(), "TYPE ", Quote(word),
             " is not supported: only ATSP, TSP, HCP, SOP and TSPTW are");
      }
      if (value == "sop" && seen_.contains("edge_weight_section"))
        Fail(line(), "TYPE: SOP must come before the EDGE_WEIGHT_SECTION");
      type_ = value;
    } else if (key == "service_time" && type_ == "tsptw") {
      service_ = ToTime(word, "SERVICE_TIME");
      ExpectEnd(rest, line());
    } else if ((key == "vehicles" || key == "salesmen") && value == "1") {
      ExpectEnd(rest, line());
    } else if (key == "dimension") {
      arcs_.SetNodeCount(ToCount(word, line(), "DIMENSION"), line());
      ExpectEnd(rest, line());
    } else if (key == "edge_weight_type") {
      const auto* found = std::ranges::find(kFormulas, value, &Formula::name);
      if (found != std::end(kFormulas)) formula_ = found;
      if (!formula_ && value != "explicit") {
        Fail(line(), "EDGE_WEIGHT_TYPE ", Quote(word), " is not supported");
      }
    } else if (key == "edge_weight_format") {
      const auto* found = std::ranges::find(kLayouts, value, &Layout::name);
      if (found != std::end(kLayouts)) layout_ = found;
      if (!layout_ && value != "function") {
        Fail(line(), "EDGE_WEIGHT_FORMAT ", Quote(word), " is not supported");
      }
    } else if (key == "edge_data_format") {
      adjacency_lists_ = value == "adj_list";
      if (!adjacency_lists_ && value != "edge_list") {
        Fail(line(), "EDGE_DATA_FORMAT ", Quote(word), " is not supported");
      }
    } else {
      return key == "node_coord_type" || key == "display_data_type";
    }
    return true;
  }

  bool ReadSection(const std::string& key) {
    if (key == "edge_weight_section") {
      ReadWeights();
    } else if (key == "node_coord_section") {
      points_ = ReadPoints();
    } else if (key == "display_data_section") {
      display_ = ReadPoints();
    } else if (key == "edge_data_section") {
      edges_ = ReadEdges(adjacency_lists_);
    } else if (key == "fixed_edges_section" || key == "fixed_edges") {
      for (const Edge& edge : ReadEdges(false)) fixed_edges_.push_back(edge);
    } else if (key == "time_window_section" && type_ == "tsptw") {
      windows_ = ReadNodeRows("the time windows", [&] { return ReadWindow(); });
    } else if (key == "service_time_section" && type_ == "tsptw") {
      services_ = ReadNodeRows("the service times",
                               [&] { return Point{ToTime(TakeWord(rest_), "service time")}; });
    } else if (key == "depot_section" && type_ == "tsptw") {
      ReadDepot();
    } else {
      return false;
    }
    if (IsEof(Trim(rest_))) {
      ended_ = true;
    } else if (!Trim(rest_).empty()) {
      FailUnknown(Trim(rest_));
    }
    return true;
  }

  void StartSection() const {
    if (node_count() == 0) Fail(line(), "DIMENSION must come before this section");
  }

  // Until the file ends, node 0 stands in for the last one, which a file that counts from 0 lacks.
  Node NodeOf(std::string_view word) {
    const bool is_zero = word == "0";
    const Node node = is_zero ? node_count() - 1 : ToNode(word, line(), node_count());
    if (node + 1 < node_count()) return node;
    (is_zero ? saw_zero_ : saw_last_) = true;
    if (saw_zero_ && saw_last_)
      Fail(line(), "there are both a node 0 and a node ", node_count(), ", but DIMENSION is ",
           node_count());
    return node;
  }

  void CountFromZero() {
    file_.problem.label_offset = 0;
    if (depot_) depot_ = (*depot_ + 1) % node_count();
    for (std::vector<Point>* points : {&points_, &display_, &windows_, &services_}) {
      if (!points->empty()) std::rotate(points->begin(), points->end() - 1, points->end());
    }
    for (std::vector<Edge>* edges : {&edges_, &fixed_edges_}) {
      for (Edge& edge : *edges)
        edge = {(edge.a + 1) % node_count(), (edge.b + 1) % node_count(), edge.line};
    }
  }

  // The next word, on this line or a later one. Empty at the end of the file.
  std::string_view NextWord() {
    std::string_view word;
    while ((word = TakeWord(rest_)).empty() && lines_.Next(rest_)) {
    }
    return word;
  }

  void ReadWeights() {
    StartSection();
    if (formula_) Fail(line(), "an EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT");
    if (type_ == "sop") return ReadOrderedWeights();
    if (!layout_ && type_ != "atsp")
      Fail(line(), "EDGE_WEIGHT_FORMAT must come before this section");
    const Layout layout = layout_ ? *layout_ : kLayouts[0];
    const std::uint64_t n = node_count();
    const std::uint64_t cells =
        (layout.lower + layout.upper) * (n * (n - 1) / 2) + layout.diagonal * n;
    arcs_.Reserve(lines_.Plausible(cells, sizeof "1"));
    std::uint64_t count = 0;
    for (Node row = 0; row < n; ++row) {
      const Node first = layout.lower ? 0 : row + !layout.diagonal;
      const Node last = layout.upper ? n : row + layout.diagonal;
      for (Node column = first; column < last; ++column, ++count) {
        if (std::uint64_t whole = 0; TakeWhole(rest_, whole)) {
          arcs_.AddCell(row, column, static_cast<double>(whole), line());
          continue;
        }
        const std::string_view word = NextWord();
        if (word.empty() || IsEof(word)) {
          Fail(line(), "the matrix ends after ", count, " of its ", cells, " numbers");
        }
        arcs_.AddCell(row, column, ToCost(word, line()), line());
      }
    }
    if (layout.lower != layout.upper) arcs_.AddReverses();
  }

  // A full matrix, in which -1 says that the column's node comes before the row's.
  void ReadOrderedWeights() {
    if (layout_ && layout_ != kLayouts) Fail(line(), "TYPE: SOP needs a FULL_MATRIX");
    const std::uint64_t n = node_count();
    std::vector<Rule>& rules = file_.problem.rules;
    for (std::uint64_t cell = 0, pairs = 0; cell < n * n; ++cell) {
      std::string_view word = NextWord();
      // TSPLIB's own files repeat the DIMENSION here.
      if (cell == 0 && word == Concat(n)) word = NextWord();
      if (word.empty() || IsEof(word))
        Fail(line(), "the matrix ends after ", cell, " of its ", n * n, " numbers");
      const Node row = cell / n, column = cell % n;
      if (const double cost = ToCost(word, line()); cost != -1 || row == column) {
        arcs_.AddCell(row, column, cost, line());
        continue;
      }
      CheckLimit(line(), ++pairs, options_.limits.max_arcs, "rules of order or more");
      if (rules.empty() || rules.back().node != row) rules.push_back({.node = row});
      rules.back().after.push_back(column);
    }
  }

  double ToTime(std::string_view word, std::string_view what) const {
    const double time = ToFinite(word, line(), what);
    if (time < 0) Fail(line(), what, " ", time, " is negative");
    return time;
  }

  Point ReadWindow() {
    const double earliest = ToTime(TakeWord(rest_), "earliest time");
    const double latest = ToTime(TakeWord(rest_), "latest time");
    if (latest < earliest)
      Fail(line(), "the window closes at ", latest, ", before it opens at ", earliest);
    return {earliest, latest};
  }

  void ReadDepot() {
    StartSection();
    for (std::string_view word; (word = NextWord()) != "-1" && !word.empty();) {
      ended_ = IsEof(word);
      if (ended_) return;
      if (depot_) Fail(line(), "there is a second depot, but a route has only one");
      depot_ = NodeOf(word);
    }
  }

  std::vector<Point> ReadPoints() {
    return ReadNodeRows("the coordinates", [&] {
      Point point{};
      for (int axis = 0; axis < (formula_ ? formula_->dimensions : 2); ++axis) {
        point[axis] = ToFinite(TakeWord(rest_), line(), "coordinate");
        if (std::abs(point[axis]) > 1e100)
          Fail(line(), "coordinate ", point[axis], " is too large");
      }
      return point;
    });
  }

  // A line for each node, in any order: its number, and up to three more that `read` takes.
  std::vector<Point> ReadNodeRows(std::string_view what, absl::FunctionRef<Point()> read) {
    StartSection();
    std::vector<std::pair<Edge, Point>> listed;  // Grows with the file, whatever DIMENSION claims.
    while (listed.size() < node_count()) {
      const std::string_view word = NextWord();
      if (word.empty() || IsEof(word)) {
        Fail(line(), what, " end after ", listed.size(), " of ", node_count(), " nodes");
      }
      const Node node = NodeOf(word);
      const Point point = read();
      ExpectEnd(rest_, line());
      listed.push_back({{node, node, line()}, point});
    }
    std::vector<Point> points(node_count());
    std::vector<bool> placed(node_count());
    for (const auto& [where, point] : listed) {
      if (placed[where.a])
        Fail(where.line, "node ", saw_zero_ ? (where.a + 1) % node_count() : where.a + 1,
             " comes a second time");
      placed[where.a] = true;
      points[where.a] = point;
    }
    return points;
  }

  // Pairs, or lists of a node and its neighbours up to a -1. A further -1 ends the section.
  std::vector<Edge> ReadEdges(bool adjacency_lists) {
    StartSection();
    std::vector<Edge> edges;
    const auto next = [&] {
      const std::string_view word = NextWord();
      if (word.empty()) Fail(line(), "the file is cut short: the edges do not end with -1");
      ended_ = IsEof(word);
      return word == "-1" || ended_ ? kNoNode : NodeOf(word);
    };
    const auto add = [&](Node a, Node b) {
      CheckLimit(line(), edges.size() + 1, options_.limits.max_arcs, "edges or more");
      edges.push_back({a, b, line()});
    };
    for (Node a; !ended_ && (a = next()) != kNoNode;) {
      if (adjacency_lists) {
        for (Node b; (b = next()) != kNoNode;) add(a, b);
      } else {
        const std::string_view word = TakeWord(rest_);
        if (word.empty()) Fail(line(), "expected edges as pairs of nodes, and nothing else");
        add(a, NodeOf(word));
      }
    }
    return edges;
  }

  Place PlaceOf(Node node) const {
    const auto& [x, y, z] = points_[node];
    if (formula_->metric == Metric::kTsplibGeo)
      return {.latitude = GeoDegrees(x), .longitude = GeoDegrees(y)};
    return {.x = x, .y = y, .z = formula_->dimensions == 3 ? std::optional(z) : std::nullopt};
  }

  double Distance(Node a, Node b) const {
    if (!formula_) return 1;
    const Metric metric = formula_->metric;
    return arctour::Distance(metric, PointOf(PlaceOf(a), metric), PointOf(PlaceOf(b), metric));
  }

  // Places stand for all legs, at costs that fit the search's whole numbers.
  bool PlacesWillDo() const {
    const auto is_near = [&](const Point& point) {
      return (std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2])) * node_count() < 1e15;
    };
    return !options_.missing && fixed_edges_.empty() && std::ranges::all_of(points_, is_near);
  }

  void MakeArcs() {
    const bool has_weights = seen_.contains("edge_weight_section");
    const bool has_edges = seen_.contains("edge_data_section");
    if (type_ == "hcp") {
      if (!has_edges) Fail(line(), "the file ends with no EDGE_DATA_SECTION");
      formula_ = nullptr;
    } else if (formula_) {
      if (points_.empty()) Fail(line(), "the file ends with no NODE_COORD_SECTION");
    } else if (!has_weights) {
      Fail(line(), "the file ends with no EDGE_WEIGHT_SECTION, nor a type of distance");
    }
    if (has_weights) {
      if (has_edges) KeepListedEdges();
    } else if (has_edges) {
      arcs_.Reserve(2 * edges_.size());
      for (const auto& [a, b, where] : edges_) arcs_.Add(a, b, Distance(a, b), where);
      if (type_ != "atsp") arcs_.AddReverses();
    } else if (PlacesWillDo()) {
      file_.problem.metric = formula_->metric;
      file_.problem.places.reserve(node_count());
      for (Node node = 0; node < node_count(); ++node)
        file_.problem.places.push_back(PlaceOf(node));
    } else {
      const std::uint64_t n = node_count();
      CheckLimit(0, n * (n - 1), options_.limits.max_arcs, "arcs between all pairs of nodes");
      arcs_.Reserve(n * (n - 1));
      for (Node a = 0; a < n; ++a) {
        for (Node b = 0; b < n; ++b) {
          if (a != b) arcs_.Add(a, b, Distance(a, b), 0);
        }
      }
    }
  }

  // The matrix prices every pair, and the edges say which pairs are joined.
  void KeepListedEdges() {
    std::vector<std::pair<Node, Node>> listed;
    for (const Edge& edge : edges_) {
      listed.emplace_back(edge.a, edge.b);
      if (type_ != "atsp") listed.emplace_back(edge.b, edge.a);
    }
    std::ranges::sort(listed);
    Problem& problem = file_.problem;
    const auto tails = std::exchange(problem.tails, {}), heads = std::exchange(problem.heads, {});
    const auto costs = std::exchange(problem.costs, {});
    for (std::size_t i = 0; i < costs.size(); ++i) {
      if (std::ranges::binary_search(listed, std::pair(tails[i], heads[i]))) {
        arcs_.Add(tails[i], heads[i], costs[i], 0);
      }
    }
  }

  // The solver cannot fix an edge, so each must be one that every tour takes anyway: one of the
  // only two at a node, or in a directed graph the only arc out of its tail or into its head.
  void CheckFixedEdges() const {
    if (fixed_edges_.empty()) return;
    const Problem& problem = file_.problem;
    std::vector<std::pair<Node, Node>> out, in;
    for (std::size_t i = 0; i < problem.tails.size(); ++i) {
      if (problem.tails[i] == problem.heads[i]) continue;
      out.emplace_back(problem.tails[i], problem.heads[i]);
      in.emplace_back(problem.heads[i], problem.tails[i]);
    }
    for (auto* arcs : {&out, &in}) {
      std::ranges::sort(*arcs);
      arcs->erase(std::unique(arcs->begin(), arcs->end()), arcs->end());
    }
    const auto degree = [](const auto& arcs, Node node) {
      return std::ranges::lower_bound(arcs, std::pair(node + 1, Node{0})) -
             std::ranges::lower_bound(arcs, std::pair(node, Node{0}));
    };
    const int taken = type_ != "atsp" && out == in ? 2 : 1;
    for (const auto& [a, b, where] : fixed_edges_) {
      const std::string edge =
          Concat("the fixed edge ", a + problem.label_offset, " ", b + problem.label_offset);
      if (!std::ranges::binary_search(out, std::pair(a, b))) {
        Fail(where, edge, " is not in the graph");
      }
      if (std::min(degree(out, a), degree(in, b)) > taken) {
        Fail(where, edge,
             " is not supported: FIXED_EDGES are accepted only where the graph forces them anyway");
      }
    }
  }

  void MakeRules() {
    Problem& problem = file_.problem;
    if (type_ == "sop") {
      if (!seen_.contains("edge_weight_section"))
        Fail(line(), "the file ends with no EDGE_WEIGHT_SECTION");
      problem.start = 0;
      problem.end = node_count() - 1;
    }
    if (type_ != "tsptw") return;
    if (windows_.empty()) Fail(line(), "the file ends with no TIME_WINDOW_SECTION");
    if (service_ && !services_.empty())
      Fail(line(), "the file has both a SERVICE_TIME and a SERVICE_TIME_SECTION");
    problem.start = depot_.value_or(0);
    for (Node node = 0; node < node_count(); ++node) {
      Rule& rule = problem.rules.emplace_back(Rule{node, windows_[node][0], windows_[node][1]});
      if (!services_.empty()) rule.service = services_[node][0];
      if (service_ && node != problem.start) rule.service = service_;
    }
    if (service_ > 0) file_.notes.emplace_back("SERVICE_TIME is spent at each node but the depot");
  }

  void MakeCoordinates() {
    Coordinates& at = file_.problem.coordinates;
    at.geographic = display_.empty() && formula_ && formula_->name == "geo";
    for (const Point& point : display_.empty() ? points_ : display_) {
      at.x.push_back(at.geographic ? GeoDegrees(point[1]) : point[0]);
      at.y.push_back(at.geographic ? GeoDegrees(point[0]) : point[1]);
    }
  }

  // Where coordinates have fractions and lie close together, whole distances lose the order.
  void NoteCoarseRounding() {
    constexpr double kFineSpacing = 10;
    if (!formula_ || formula_->metric == Metric::kTsplibGeo) return;
    double extent = 0;
    bool has_fraction = false;
    for (const Point& point : points_) {
      extent = std::max(extent, arctour::Distance(formula_->metric, points_[0], point));
      has_fraction =
          has_fraction || point[0] != std::floor(point[0]) || point[1] != std::floor(point[1]);
    }
    if (!has_fraction || extent >= kFineSpacing * std::sqrt(node_count())) return;
    file_.notes.emplace_back(
        "TSPLIB rounds each distance to a whole number, which is coarse for points this close "
        "together. Multiply the coordinates by 1000 or more, or give them as a table of x and y");
  }

  LineReader& lines_;
  const ReadOptions& options_;
  ProblemFile file_;
  ArcSink arcs_;
  std::string_view rest_;       // Of the current line.
  bool ended_ = false;          // Whether a section ran into EOF.
  std::set<std::string> seen_;  // Keywords and sections.
  std::string type_;
  const Formula* formula_ = nullptr;
  const Layout* layout_ = nullptr;
  bool adjacency_lists_ = false;
  bool saw_zero_ = false, saw_last_ = false;  // Among the nodes.
  std::vector<Point> points_, display_;
  std::vector<Edge> edges_, fixed_edges_;
  std::vector<Point> windows_, services_;  // Each node's earliest and latest time, and its service.
  std::optional<double> service_;          // At every node but the depot.
  std::optional<Node> depot_;
};

// For a tour of a problem that counts from 1, in which kNoNode stands for a node 0.
void CountTourFromZero(NodeFile& file, const NodeNames& names, std::uint64_t line) {
  if (names.problem().label_offset != 1 || file.nodes.size() < names.size() ||
      std::ranges::count(file.nodes, names.size() - 1) > 0)
    Fail(line, names.Explain("0"));
  for (Node& node : file.nodes) node = node == kNoNode ? 0 : node + 1;
  file.notes.emplace_back("the tour counts its nodes from 0, and the problem from 1");
}

}  // namespace

bool LooksLikeTsplib(std::string_view head) {
  bool typed = false;
  for (const std::string_view line : FirstLines(head, 100)) {
    const Entry entry = ToEntry(line);
    if (entry.key == "tour_section" || (typed && entry.key.ends_with("_section"))) return true;
    typed = typed || entry.key == "type" || entry.key == "dimension";
    if (entry.key == "dimension" && ParseReal(entry.value)) return true;
  }
  return false;
}

ProblemFile ReadTsplib(LineReader& lines, const ReadOptions& options) {
  return TsplibReader(lines, options).Read();
}

NodeFile ReadTsplibTour(LineReader& lines, const NodeNames& names, const ReadLimits& limits) {
  std::optional<std::uint64_t> dimension;
  std::string_view rest;
  for (Entry entry; entry.key != "tour_section"; rest = entry.value) {
    if (!lines.Next(rest)) Fail(lines.number(), "the file ends with no TOUR_SECTION");
    entry = ToEntry(rest);
    if (entry.key == "dimension") dimension = ToCount(entry.value, lines.number(), "DIMENSION");
    if (entry.key == "type" && Lower(entry.value) != "tour") {
      Fail(lines.number(), "expected TYPE: TOUR, not ", Quote(entry.value));
    }
  }
  NodeFile file;
  bool ended = false;
  std::uint64_t zero_line = 0;  // Of a node 0 that the problem lacks.
  std::string decoded;
  do {
    rest = Trim(DecodeLine(rest, lines.number(), decoded));
    // A label may hold spaces, or be "-1".
    const bool is_label = names.labelled() && file.nodes.size() != dimension && names.Find(rest);
    while (!rest.empty()) {
      const std::string_view word = is_label ? std::exchange(rest, {}) : TakeWord(rest);
      if (!is_label && (word == "-1" || IsEof(word))) {
        ended = true;
      } else if (ended) {
        Fail(lines.number(), "the file holds more than one tour");
      } else {
        CheckLimit(lines.number(), file.nodes.size() + 1, limits.max_nodes, "nodes or more");
        const bool is_zero = word == "0" && !names.labelled() && !names.Find(word);
        if (is_zero) zero_line = lines.number();
        file.nodes.push_back(is_zero ? kNoNode : names.Require(word, lines.number()));
      }
    }
  } while (lines.Next(rest));
  if (zero_line != 0) CountTourFromZero(file, names, zero_line);
  const bool is_closed = file.nodes.size() > 1 && file.nodes.front() == file.nodes.back();
  if (dimension && *dimension != file.nodes.size() && *dimension != file.nodes.size() - is_closed) {
    Fail(lines.number(), "the tour has ", file.nodes.size(), " nodes, but DIMENSION is ",
         *dimension);
  }
  if (!dimension && !ended)
    Fail(lines.number(), "the file is cut short: the tour does not end with -1");
  return file;
}

}  // namespace arctour::formats
