// The two moves of the textbook searches. Each is named by the rows of the tour table it cuts.

#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>

namespace arctour::textbook {

// A place in the tour: row i holds its i-th arc.
using Row = std::uint32_t;

inline constexpr Row kNoRow = std::numeric_limits<Row>::max();

class Move {
 public:
  // 2-opt. The stretch a' … b holds two nodes or more, and may run past the table's last row.
  //
  //   a → a' … b → b'   becomes   a → b … a' → b'
  static Move Reversal(Row a, Row b) { return Move({a, b, kNoRow}); }

  // The one 3-opt move that reverses nothing. Needs a < b < c.
  //
  //   a → a' … b → b' … c → c'   becomes   a → b' … c → a' … b → c'
  static Move StretchSwap(Row a, Row b, Row c) { return Move({a, b, c}); }

  bool is_reversal() const { return cuts_[2] == kNoRow; }
  std::span<const Row> cuts() const { return {cuts_.data(), is_reversal() ? 2U : 3U}; }

  // Orders moves by their rows, which settles ties.
  auto operator<=>(const Move&) const = default;

 private:
  explicit Move(std::array<Row, 3> cuts) : cuts_(cuts) {}

  std::array<Row, 3> cuts_;
};

}  // namespace arctour::textbook
