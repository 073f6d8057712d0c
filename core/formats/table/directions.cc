#include "core/formats/table/directions.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "core/formats/problem/arc_sink.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numbers.h"

namespace arctour::formats {
namespace {

using Question = Directions::Question;

enum class Way : std::uint8_t { kForward, kBackward, kBoth, kClosed };

constexpr std::size_t kMostSpellings = 40;

// `lettered` is for the codes of GIS data: F and T or FT and TF, with B for both and N for none.
std::optional<Way> WayOf(std::string_view cell, Question question, bool lettered) {
  const std::optional<CsvNumber> number = ParseCsvNumber(cell);
  const std::string word = number ? Concat(number->value) : Fold(cell);
  const auto is = [&](Names words) { return std::ranges::count(words, word) > 0; };
  if (is({"forward", "forwards", "ft", "ab", "with", "oneway"}) || (lettered && word == "f"))
    return Way::kForward;
  if (is({"-1", "reverse", "reversed", "backward", "backwards", "tf", "ba", "against"}) ||
      (lettered && word == "t"))
    return Way::kBackward;
  // OSMnx writes a list where it has joined streets, and osm2pgrouting has codes of its own.
  if (is({"both", "b", "bothways", "twoway", "bidirectional", "alternating", "reversible",
          "truefalse", "falsetrue"}) ||
      (question == Question::kOneWay && is({"2", "3", "unknown"})))
    return Way::kBoth;
  if (lettered && word == "n") return Way::kClosed;
  if (IsVoid(cell)) return question == Question::kOneWay || lettered ? Way::kBoth : Way::kForward;
  const bool yes = is({"yes", "y", "true", "t", "ja", "j", "oui", "si", "wahr", "vrai", "x"});
  const bool no = is({"no", "n", "false", "f", "nein", "non", "falsch", "faux"});
  if (!is({"0", "1"}) && (question == Question::kWhichWay || !(yes || no))) return std::nullopt;
  return (yes || word == "1") == (question == Question::kTwoWay) ? Way::kBoth : Way::kForward;
}

// Adds the way back of each of these arcs, and returns how many that makes. If most have their way
// back among them already, as in OSMnx's tables, only the others get one.
std::size_t AddWaysBack(std::vector<std::size_t> two_way, Problem& problem, ArcSink& arcs) {
  absl::flat_hash_set<std::pair<Node, Node>> listed;
  listed.reserve(two_way.size());
  for (const std::size_t arc : two_way) listed.emplace(problem.tails[arc], problem.heads[arc]);
  const auto has_twin = [&](std::size_t arc) {
    return listed.contains(std::pair(problem.heads[arc], problem.tails[arc]));
  };
  if (2 * std::ranges::count_if(two_way, has_twin) > std::ssize(two_way))
    std::erase_if(two_way, has_twin);
  for (const std::size_t arc : two_way) arcs.AddReverse(arc);
  return two_way.size();
}

}  // namespace

std::optional<Directions> Directions::Find(const SampleRow& header) {
  const std::pair<Column, Question> candidates[] = {
      {FindColumn(header, {"oneway", "isoneway", "onewaystreet", "unidirectional", "einbahn",
                           "einbahnstraße"}),
       Question::kOneWay},
      {FindColumn(header, {"directed", "isdirected"}), Question::kDirected},
      {FindColumn(header, {"twoway", "istwoway", "bidirectional", "isbidirectional", "bidir",
                           "bidirected", "bothways", "undirected", "symmetric"}),
       Question::kTwoWay},
      {FindColumn(header, {"dirflag", "dir", "direction", "dirtravel", "trafdir"}),
       Question::kWhichWay}};
  for (const auto& [column, question] : candidates) {
    if (column) return Directions(*column, Quote(header[*column]), question);
  }
  return std::nullopt;
}

bool Directions::SaysOneWay(const Table& table) const {
  return !table[column_].empty() && WayOf(table[column_], question_, false) == Way::kForward;
}

void Directions::Add(const Table& table) {
  const auto known = std::ranges::find(spellings_, table[column_], &Spelling::text);
  spelling_of_.push_back(known - spellings_.begin());
  if (known != spellings_.end()) return;
  too_many_spellings_ = too_many_spellings_ || spellings_.size() == kMostSpellings;
  if (!too_many_spellings_) spellings_.push_back({std::string(table[column_]), table.line()});
}

bool Directions::Has(std::string_view text) const {
  return std::ranges::count(spellings_, text, &Spelling::text) > 0;
}

void Directions::Apply(const ReadOptions& options, ProblemFile& file, Table& table) const {
  const bool lettered = Has("B") || Has("FT") || Has("TF");
  const bool loosely_named = question_ == Question::kWhichWay;
  // In transit data, a direction of 0 or 1 tells the outward trip from the return.
  bool understood = !too_many_spellings_ && !(Fold(name_) == "direction" && Has("0") && !Has("-1"));
  std::vector<Way> ways;
  for (const auto& [text, line] : spellings_) {
    const std::optional<Way> way = WayOf(text, question_, lettered);
    const bool doubtful = question_ == Question::kOneWay && !lettered && text == "F";
    if ((!way || doubtful) && !loosely_named) {
      Fail(line, Quote(text), " under ", name_,
           doubtful ? " may be false or forward" : " is no direction",
           ": write yes, no or -1, or give --directed to take each row as one arc");
    }
    understood = understood && way;
    ways.push_back(way.value_or(Way::kForward));
  }
  if (!understood) {
    return table.Note(
        Concat("the column ", name_,
               " is not understood, so each row is one arc. If it "
               "says which rows run one way, call it \"oneway\" and write yes, no or -1"));
  }

  Problem& problem = file.problem;
  std::vector<std::size_t> two_way;
  std::size_t kept = 0, turned = 0;
  for (std::size_t arc = 0; arc < spelling_of_.size(); ++arc) {
    const Way way = ways[spelling_of_[arc]];
    if (way == Way::kClosed) continue;
    const Node tail = problem.tails[arc], head = problem.heads[arc];
    if (way == Way::kBoth && tail != head) two_way.push_back(kept);
    turned += way == Way::kBackward;
    problem.tails[kept] = way == Way::kBackward ? head : tail;
    problem.heads[kept] = way == Way::kBackward ? tail : head;
    if (!problem.durations.empty()) problem.durations[kept] = problem.durations[arc];
    problem.costs[kept++] = problem.costs[arc];
  }
  ArcSink arcs(options, file);
  arcs.KeepFirst(kept);
  const std::size_t doubled = AddWaysBack(std::move(two_way), problem, arcs);
  const std::size_t closed = spelling_of_.size() - kept;
  if (doubled + turned + closed == 0) return;
  table.Note(Concat("by the column ", name_, ", of ", spelling_of_.size(), " rows ", doubled,
                    " run both ways", turned > 0 ? Concat(", ", turned, " backwards") : "",
                    closed > 0 ? Concat(", ", closed, " not at all") : "",
                    ". To take each row as one arc, give --directed"));
}

}  // namespace arctour::formats
