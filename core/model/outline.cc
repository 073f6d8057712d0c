#include "core/model/outline.h"

namespace arctour {

std::size_t OutlineBytes(const Problem& problem) {
  std::size_t bytes = problem.coordinates.x.size() * 2 * sizeof(double) +
                      problem.attributes.nodes.size() * sizeof(Node);
  if (problem.stops) bytes += problem.stops->nodes.size() * sizeof(Node);
  const auto add = [&](const std::string& text) { bytes += sizeof(std::string) + text.size(); };
  for (const std::string& label : problem.labels) add(label);
  for (const Place& place : problem.places) {
    bytes += sizeof(Place) + place.name.size() + (place.node ? place.node->size() : 0);
  }
  for (const Rule& rule : problem.rules) bytes += sizeof(Rule) + rule.after.size() * sizeof(Node);
  for (const Attributes::Column& column : problem.attributes.columns) {
    bytes += sizeof(column) + column.name.size();
    for (const std::string& value : column.values) add(value);
  }
  return bytes;
}

}  // namespace arctour
