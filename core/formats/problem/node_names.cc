#include "core/formats/problem/node_names.h"

#include <cmath>

#include "core/formats/problem/spellings.h"
#include "core/formats/text/words.h"
#include "core/model/naming.h"

namespace arctour::formats {
namespace {

template <typename Map, typename Name>
void Enter(Map& map, const Name& name, Node node) {
  const auto [entry, fresh] = map.emplace(name, node);
  if (!fresh) entry->second = kNoNode;
}

}  // namespace

std::string BareName(const Problem& problem, Node node) {
  if (const std::string* label = LabelOf(problem, node)) return *label;
  return Concat(std::uint64_t{node} + problem.label_offset);
}

NodeNames::NodeNames(const Problem& problem)
    : problem_(problem),
      place_names_(problem.places.empty() ? std::vector<std::string>() : LabelsOf(problem)),
      labels_(problem.places.empty() ? problem.labels : place_names_) {
  exact_.reserve(labels_.size());
  for (Node node = 0; node < labels_.size(); ++node) {
    Enter(exact_, std::string_view(labels_[node]), node);
  }
  // A place on a network also answers to its node, unless that is another's name.
  absl::flat_hash_map<std::string_view, Node> by_node;
  for (Node node = 0; node < problem.places.size(); ++node) {
    if (const auto& name = problem.places[node].node) Enter(by_node, std::string_view(*name), node);
  }
  exact_.insert(by_node.begin(), by_node.end());
}

std::optional<Node> NodeNames::Find(std::string_view name) const {
  if (!labelled()) {
    const double number = ParseReal(Trim(name)).value_or(-1) - problem_.label_offset;
    if (number < 0 || number >= size() || number != std::floor(number)) return std::nullopt;
    return static_cast<Node>(number);
  }
  Node found = kNoNode;
  if (const auto entry = exact_.find(name); entry != exact_.end()) {
    found = entry->second;
  } else {
    if (loose_.empty()) {
      for (Node node = 0; node < labels_.size(); ++node) {
        Enter(loose_, LooseSpelling(labels_[node]), node);
      }
    }
    if (const auto loose = loose_.find(LooseSpelling(name)); loose != loose_.end())
      found = loose->second;
    if (const auto plain = exact_.find(PlainSpelling(name)); plain != exact_.end())
      found = plain->second;
  }
  return found == kNoNode ? std::nullopt : std::optional(found);
}

std::string NodeNames::Explain(std::string_view name) const {
  if (!labelled()) {
    return Concat("there is no node ", Quote(name), ": the nodes are ", BareName(problem_, 0),
                  " to ", BareName(problem_, size() - 1));
  }
  if (exact_.contains(name)) return Concat("several nodes are called ", Quote(name));
  const std::string folded = Fold(name);
  for (const std::string& label : labels_) {
    if (Fold(label) != folded) continue;
    return Concat("there is no node ", Quote(name), ", but there is ", Quote(label));
  }
  return Concat("there is no node ", Quote(name), ": the nodes have names like ",
                Quote(labels_[0]));
}

Node NodeNames::Require(std::string_view name, std::uint64_t line) const {
  const std::optional<Node> node = Find(name);
  if (!node) Fail(line, Explain(name));
  return *node;
}

}  // namespace arctour::formats
