// Writes the parts of a problem, in forms that read.h reads back.

#pragma once

#include <ostream>
#include <span>
#include <string_view>

#include "core/model/problem.h"

namespace arctour {

// These two number the nodes from 1, whatever the problem calls them.
void WriteDimacsGraph(const Problem& problem, std::string_view comment, std::ostream& out);
void WriteDimacsCoordinates(const Problem& problem, std::ostream& out);

// With durations, there is a column "duration" for --duration-column.
void WriteCsvArcs(const Problem& problem, std::ostream& out);
void WriteCsvRules(const Problem& problem, std::ostream& out);
void WriteCsvCoordinates(const Problem& problem, std::ostream& out);

// One node a line.
void WriteNodeList(const Problem& problem, std::span<const Node> nodes, std::ostream& out);

}  // namespace arctour
