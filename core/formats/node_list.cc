#include "core/formats/node_list.h"

#include "core/formats/words.h"

namespace arctour::formats {

NodeFile ReadNodeList(LineReader& lines, const NodeNames& names, const ReadOptions& options) {
  NodeFile file;
  for (std::string_view line; lines.Next(line);) {
    if (Trim(line).empty()) continue;
    CheckLimit(lines.number(), file.nodes.size() + 1, options.limits.max_nodes, "nodes or more");
    file.nodes.push_back(names.Require(Trim(line), lines.number()));
  }
  return file;
}

}  // namespace arctour::formats
