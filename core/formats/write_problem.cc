#include "core/formats/write_problem.h"

#include <algorithm>
#include <cmath>

#include "core/formats/output/itinerary.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/text/csv_text.h"
#include "core/formats/text/text.h"

namespace arctour {
namespace {

using formats::Concat;

std::string Cell(const Problem& problem, Node node) {
  std::string cell;
  formats::AppendCsvCell(cell, formats::BareName(problem, node));
  return cell;
}

}  // namespace

void WriteDimacsGraph(const Problem& problem, std::string_view comment, std::ostream& out) {
  out << Concat("c ", formats::Printable(comment), "\np sp ", problem.node_count, " ",
                problem.costs.size(), "\n");
  for (std::size_t i = 0; i < problem.costs.size(); ++i) {
    out << Concat("a ", problem.tails[i] + 1, " ", problem.heads[i] + 1, " ", problem.costs[i],
                  "\n");
  }
}

void WriteDimacsCoordinates(const Problem& problem, std::ostream& out) {
  const Coordinates& at = problem.coordinates;
  const auto stored = [&](double value) { return at.geographic ? std::round(1e6 * value) : value; };
  out << Concat("p aux sp co ", at.x.size(), "\n");
  for (std::size_t i = 0; i < at.x.size(); ++i) {
    out << Concat("v ", i + 1, " ", stored(at.x[i]), " ", stored(at.y[i]), "\n");
  }
}

void WriteCsvArcs(const Problem& problem, std::ostream& out) {
  const bool timed = !problem.durations.empty();
  out << (timed ? "from,to,cost,duration\n" : "from,to,cost\n");
  for (std::size_t i = 0; i < problem.costs.size(); ++i) {
    out << Concat(Cell(problem, problem.tails[i]), ",", Cell(problem, problem.heads[i]), ",",
                  problem.costs[i], timed ? Concat(",", problem.durations[i]) : "", "\n");
  }
}

void WriteCsvRules(const Problem& problem, std::ostream& out) {
  const auto number = [](std::optional<double> value) { return value ? Concat(*value) : ""; };
  // A clock shows whole seconds, so finer times stay numbers.
  const auto is_whole = [](std::optional<double> t) { return !t || *t == std::floor(*t); };
  const bool clock =
      problem.clock_times && std::ranges::all_of(problem.rules, [&](const Rule& rule) {
        return is_whole(rule.earliest) && is_whole(rule.latest);
      });
  const auto time = [&](std::optional<double> value) {
    return value && clock ? formats::ClockText(*value) : number(value);
  };
  out << "node,earliest,latest,service,after,skip_cost\n";
  for (const Rule& rule : problem.rules) {
    const std::string node = Cell(problem, rule.node);
    out << Concat(node, ",", time(rule.earliest), ",", time(rule.latest), ",", number(rule.service),
                  ",,", number(rule.skip_cost), "\n");
    for (const Node before : rule.after) out << Concat(node, ",,,,", Cell(problem, before), ",\n");
  }
}

void WriteCsvCoordinates(const Problem& problem, std::ostream& out) {
  const Coordinates& at = problem.coordinates;
  out << (at.geographic ? "node,longitude,latitude\n" : "node,x,y\n");
  for (Node node = 0; node < at.x.size(); ++node) {
    out << Concat(Cell(problem, node), ",", at.x[node], ",", at.y[node], "\n");
  }
}

void WriteNodeList(const Problem& problem, std::span<const Node> nodes, std::ostream& out) {
  for (const Node node : nodes) out << formats::BareName(problem, node) << '\n';
}

}  // namespace arctour
