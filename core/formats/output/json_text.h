// A tour may have a million nodes and come many times a second, so its JSON is put together as text
// and not as a document. Strings are escaped by the JSON library.

#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "core/formats/json/syntax.h"
#include "core/formats/text/text.h"
#include "core/model/naming.h"

namespace arctour::formats {

inline void AppendJsonNumber(std::string& out, double number) {
  std::isfinite(number) ? Append(out, number) : Append(out, "null");
}

inline void AppendJsonNode(std::string& out, const Problem& problem, Node node) {
  if (const std::string* label = LabelOf(problem, node)) return AppendJsonString(out, *label);
  Append(out, std::uint64_t{node} + problem.label_offset);
}

template <typename Item, typename AppendItem>
void AppendJsonArray(std::string& out, const std::vector<Item>& items, AppendItem append) {
  out += '[';
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) out += ',';
    append(items[i]);
  }
  out += ']';
}

// As [x, y] pairs.
inline void AppendJsonLine(std::string& out, const Coordinates& line) {
  out += '[';
  for (std::size_t i = 0; i < line.x.size(); ++i)
    out += Concat(i > 0 ? ",[" : "[", line.x[i], ",", line.y[i], "]");
  out += ']';
}

}  // namespace arctour::formats
