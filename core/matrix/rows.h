// Finds the nodes of a matrix that stand in a row: every leg to such a node passes one of at most
// two others.

#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

// Those others, or kNoNode in their stead. Where there are two, every leg out passes one as well.
using WaysIn = std::array<Node, 2>;

struct Rows {
  Node free_end;             // The gate, if a route may end at every node. Legs to it pass none.
  std::vector<WaysIn> ways;  // Of each node.
  // Whether each may be one. Only nodes in a row and their ways are checked.
  std::vector<bool> short_cut;
};

// About what share of the nodes stand in a row, by a sample. O(n).
double ShareInRows(const Matrix& matrix);

// Nothing if stopped, if fewer than this share do, or if a cost has more than 27 bits.
std::optional<Rows> FindRows(const Matrix& matrix, double least_share, StopCheck stop);

}  // namespace arctour
