// A program as the simplex method sees it: a flow in a network, and one more equation for each cut.
//
// The network has a vertex for each node as a tail, one for each node as a head, and a root. Every
// variable runs from one vertex to another. First come the program's columns. Then each cut has a
// variable for its exits, which runs from the root to the root. Last, each vertex has a *stand-in*
// that runs to the root, and must carry nothing in the end.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/lp/program.h"

namespace arctour {

using Variable = std::uint32_t;

// A matrix of small whole numbers, line by line.
class SparseLines {
 public:
  struct Entry {
    std::uint32_t index;
    float value;
  };

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t entry_count() const { return entries_.size(); }
  std::span<const Entry> operator[](std::size_t line) const {
    return {entries_.data() + starts_[line], entries_.data() + starts_[line + 1]};
  }

  void Put(std::uint32_t index, int value) {
    if (value != 0) entries_.push_back({index, static_cast<float>(value)});
  }
  void EndLine() { starts_.push_back(entries_.size()); }
  SparseLines Transposed(std::size_t line_count) const;

 private:
  std::vector<std::uint32_t> starts_ = {0};
  std::vector<Entry> entries_;
};

struct Equations {
  struct Ends {
    Node from, to;
  };

  explicit Equations(const Program& program);

  Variable ExitsOf(std::size_t cut) const { return column_count + cut; }
  Variable StandIn(Node vertex) const { return ExitsOf(by_cut.size()) + vertex; }

  Variable column_count;
  Node root;                        // The last vertex.
  std::vector<Ends> ends;           // Of each variable.
  SparseLines by_cut, by_variable;  // Each cut's entries add up to 0.
  std::vector<int> limits;          // For each cut, the value of its variable when it is tight.
};

}  // namespace arctour
