// A move of the tabu search: two arcs trade heads, which splits the tour in two, and two more join
// the halves somewhere else. It changes the order in which districts are visited, and no ejection
// chain can make it.
//
//   a → a' … c → c' … b → b' … d → d'   becomes   a → b' … d → c' … b → a' … c → d'

#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/search/candidates.h"
#include "core/search/tabu_list.h"
#include "core/tour/cover.h"

namespace arctour {

class DoubleBridge {
 public:
  DoubleBridge(const Candidates& candidates, const TabuList& tabu);

  // The best split at `a` with its best join, as an exchange that is good until the next call.
  // Empty unless the split gains, and the whole does too. O(the smaller half).
  std::span<const Link> Improve(const Cover& tour, Node a);
  // The same, but it may lose a few average arcs.
  std::span<const Link> Kick(const Cover& tour, Node a);

 private:
  struct Trade {
    Cost gain;  // While there are no links, the gain to beat.
    std::optional<std::array<Link, 2>> links = std::nullopt;
  };

  std::span<const Link> Find(const Cover& tour, Node a, Cost split_loss, Cost loss);
  // Keeps in `best` the most gainful trade of the arc out of `tail` for a head that `fits`.
  template <typename Fits>
  void TryTrades(const Cover& tour, Node tail, Fits fits, Trade& best) const;

  const Candidates& candidates_;
  const Graph& graph_;
  const TabuList& tabu_;
  std::vector<Link> exchange_;
};

}  // namespace arctour
