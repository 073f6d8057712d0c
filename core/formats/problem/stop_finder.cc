#include "core/formats/problem/stop_finder.h"

#include "absl/strings/str_split.h"
#include "core/formats/text/read_error.h"
#include "core/model/naming.h"

namespace arctour::formats {

StopFinder::StopFinder(const Problem& problem) : names_(problem) {
  if (problem.stops && !problem.stops->all) {
    listed_.insert(problem.stops->nodes.begin(), problem.stops->nodes.end());
    for (const std::optional<Node>& end : {problem.start, problem.end}) {
      if (end) listed_.insert(*end);
    }
  }
  for (const Attributes::Column& column : problem.attributes.columns) {
    const std::string name = Fold(column.name);
    if (name != "id" && name != "name" && name != "node" && name != "stop" && name != "stopid")
      continue;
    for (std::size_t row = 0; row < column.values.size(); ++row) {
      const Node node = problem.attributes.nodes[row];
      Node& known = aliases_.try_emplace(column.values[row], node).first->second;
      if (known != node) known = kNoNode;
    }
  }
  aliases_.erase("");
}

std::optional<Node> StopFinder::Find(std::string_view name) const {
  const std::optional<Node> node = names_.Find(name);
  const auto alias = aliases_.find(name);
  if ((node && IsStop(*node)) || alias == aliases_.end() || alias->second == kNoNode) return node;
  return alias->second;
}

void StopFinder::RequireStop(Node node, std::uint64_t line) const {
  if (!IsStop(node)) Fail(line, NameOf(names_.problem(), node), " is not one of the stops");
}

std::vector<Node> StopFinder::RequireList(std::string_view list, std::uint64_t line) const {
  std::vector<std::string> parts = {std::string(list)};
  // A name may have commas in it, so those separate only where nothing else does.
  const char* const marks = list.find_first_of(";|\n") == list.npos ? "," : ";|\n";
  if (!Find(list))
    parts = absl::StrSplit(std::string(list), absl::ByAnyChar(marks), absl::SkipWhitespace());
  std::vector<Node> nodes;
  for (const std::string& part : parts) {
    const std::optional<Node> node = Find(parts.size() == 1 ? part : Trim(part));
    if (!node) Fail(line, "after: ", names_.Explain(nodes.empty() ? list : Trim(part)));
    RequireStop(*node, line);
    nodes.push_back(*node);
  }
  return nodes;
}

}  // namespace arctour::formats
