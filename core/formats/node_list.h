// Tours and stops as plain text: one node a line.

#pragma once

#include "core/formats/input.h"
#include "core/formats/line_reader.h"
#include "core/formats/node_names.h"

namespace arctour::formats {

NodeFile ReadNodeList(LineReader& lines, const NodeNames& names, const ReadOptions& options);

}  // namespace arctour::formats
