#include "core/network/contraction.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour::network {
namespace {

// A state with more pairs of a link in and a link out stays in the core.
constexpr std::size_t kMostPairs = 40'000;
// The links that contraction may scan for each turn, which keeps its time in step with the map. An
// old town needs about 100, and a grid of like streets thousands. Past a few minutes' work, a map
// gets the smaller allowance.
constexpr std::uint64_t kWorkPerTurn = 6000, kLongWork = 20'000'000'000, kLongWorkPerTurn = 500;
// On a vast grid, shortcuts swell the graph that is left for longer than that allowance lasts. A
// core with this many more links than there were turns would only get slower to search.
constexpr std::uint64_t kMostSwelling = 6'000'000;
// The links that a witness search may scan. Fewer add idle shortcuts, which slow all later ones.
constexpr std::uint64_t kWitnessEffort = 200'000;
// A sweep tries this share of the states, the least important. More are quicker, but choose worse.
constexpr double kSweepShare = 0.2;
// What weighs as much as one more level of states below: shortcuts, and those for each link
// removed.
constexpr float kShortcutsPerLevel = 5, kGrowthPerLevel = 0.25;
// A state is put off only if it turns out this many levels more important than it seemed.
constexpr float kSlack = 1;
// Of a state's pairs, those thought to need a shortcut until it is looked at.
constexpr float kFirstShare = 0.3;

// A list of links for each state, side by side in one array. One that outgrows its room moves to
// the end.
class LinkLists {
 public:
  explicit LinkLists(const std::vector<std::uint32_t>& rooms) : lists_(rooms.size()) {
    std::size_t end = 0;
    for (State state = 0; state < rooms.size(); ++state) {
      lists_[state] = {std::exchange(end, end + rooms[state]), 0, rooms[state]};
    }
    links_.reserve(2 * end);
    links_.resize(end);
  }

  // Good until the next Add.
  std::span<Link> operator[](State state) {
    return {links_.data() + lists_[state].first, lists_[state].size};
  }

  void Add(State state, const Link& link) {
    List& list = lists_[state];
    if (list.size == list.room) {
      const std::uint32_t room = list.room + list.room / 2 + 2;
      if (links_.size() + room > links_.capacity()) Compact();
      const std::size_t first = links_.size();
      links_.resize(first + room);
      std::ranges::copy((*this)[state], &links_[first]);
      list = {first, list.size, room};
    }
    links_[list.first + list.size++] = link;
  }

  Link* Find(State state, State other) {
    const std::span<Link> links = (*this)[state];
    const auto link = std::ranges::find(links, other, &Link::other);
    return link == links.end() ? nullptr : &*link;
  }

  void Remove(State state, State other) {
    *Find(state, other) = (*this)[state].back();
    --lists_[state].size;
  }

  void Drop(State state) { lists_[state] = {}; }

 private:
  struct List {
    std::size_t first = 0;
    std::uint32_t size = 0, room = 0;
  };

  void Compact() {
    std::size_t total = 0;
    for (const List& list : lists_) total += list.room;
    std::vector<Link> packed;
    packed.reserve(2 * total + lists_.size() / 4);
    for (List& list : lists_) {
      const auto first = links_.begin() + std::exchange(list.first, packed.size());
      packed.insert(packed.end(), first, first + list.room);
    }
    links_ = std::move(packed);
  }

  std::vector<List> lists_;
  std::vector<Link> links_;
};

std::vector<std::uint32_t> TurnCounts(const Draft& draft, bool into) {
  std::vector<std::uint32_t> counts(draft.first_turn.size() - 1);
  for (State state = 0; state < counts.size(); ++state) {
    for (const Turn& turn : draft.TurnsOf(state)) ++counts[into ? turn.to : state];
  }
  return counts;
}

class Contractor {
 public:
  Contractor(absl::FunctionRef<Weight(State, const Turn&)> weigh, Draft& draft)
      : draft_(draft),
        out_(TurnCounts(draft, false)),
        in_(TurnCounts(draft, true)),
        labels_(draft.first_turn.size() - 1),
        standings_(labels_.size()),
        live_links_(draft.turns.size()) {
    for (State state = 0; state < labels_.size(); ++state) {
      for (const Turn& turn : draft.TurnsOf(state)) {
        const Weight weight = weigh(state, turn);
        out_.Add(state, {weight, turn.to, kNoState});
        in_.Add(turn.to, {weight, state, kNoState});
      }
    }
  }

  // Each sweep goes through the states in their own order, in which neighbours lie close in memory.
  void Run(absl::FunctionRef<void(double)> progress) {
    draft_.rows.resize(labels_.size());
    draft_.links.reserve(4 * draft_.turns.size());
    std::vector<State> left(labels_.size());
    std::iota(left.begin(), left.end(), 0);
    const std::uint64_t turns = draft_.turns.size();
    const std::uint64_t most_work =
        std::min(kWorkPerTurn * turns, kLongWork + kLongWorkPerTurn * turns);
    const auto pays = [&] { return work_ <= most_work && live_links_ <= turns + kMostSwelling; };
    for (bool tried = true; tried && pays();) {
      const float threshold = Threshold(left);
      tried = false;
      std::erase_if(left, [&](State state) {
        if (IsCrowded(state) || Importance(state) > threshold || !pays()) return false;
        tried = true;
        FindShortcuts(state);
        if (Importance(state) > threshold + kSlack) return false;
        TakeOut(state);
        return true;
      });
      // The last few states take as long as the first many.
      progress(1 - std::cbrt(static_cast<double>(left.size()) / labels_.size()));
    }
    draft_.summaries.front().first_core_link = draft_.links.size();
    for (const State state : left) WriteRow(state);
  }

 private:
  // Of a witness search.
  struct Label {
    Weight distance = kNoWay;
    Weight to_beat = -1;  // For a head that has no witness yet, the weight of its shortcut.
  };
  struct Standing {
    float needed_share = kFirstShare;  // Of its pairs that needed a shortcut, when last looked at.
    std::uint32_t depth = 0;           // The longest chain of contracted states below it.
  };
  struct Head {
    State state;
    Weight from_via;
    Weight last_step;  // The lightest link into it from any other state.
  };
  struct Shortcut {
    State tail, head;
    Weight weight;
  };
  struct Queued {
    Weight distance;
    State state;
    bool operator<(const Queued& other) const { return distance > other.distance; }
  };

  std::size_t Pairs(State state) { return in_[state].size() * out_[state].size(); }
  bool IsCrowded(State state) { return Pairs(state) > kMostPairs; }

  // Low for a state that leaves few links behind, and has few contracted states below it.
  float Importance(State state) {
    const float added = standings_[state].needed_share * Pairs(state);
    const float removed = in_[state].size() + out_[state].size();
    return added / kShortcutsPerLevel + added / (removed + 1) / kGrowthPerLevel +
           standings_[state].depth;
  }

  float Threshold(const std::vector<State>& left) {
    constexpr std::size_t kSamples = 1000;
    std::vector<float> samples;
    for (std::size_t i = 0; i < left.size(); i += 1 + left.size() / kSamples / 2 * 2) {
      if (!IsCrowded(left[i])) samples.push_back(Importance(left[i]));
    }
    if (samples.empty()) return HUGE_VALF;
    const auto chosen = samples.begin() + static_cast<std::ptrdiff_t>(kSweepShare * samples.size());
    std::ranges::nth_element(samples, chosen);
    return *chosen;
  }

  void FindShortcuts(State via) {
    shortcuts_.clear();
    heads_.clear();
    for (const Link& out : out_[via]) {
      Weight last_step = kNoWay;
      for (const Link& link : in_[out.other]) {
        if (link.other != via) last_step = std::min(last_step, link.weight);
      }
      work_ += in_[out.other].size();
      heads_.push_back({out.other, out.weight, last_step});
    }
    // Those for which a search must go furthest come last.
    std::ranges::sort(heads_, {}, [](const Head& head) {
      return std::pair(head.from_via - head.last_step, head.state);
    });
    for (const Link& in : in_[via]) {
      for (const Head& head : heads_) {
        if (head.state != in.other) labels_[head.state].to_beat = in.weight + head.from_via;
      }
      FindWitnesses(in, via);
      for (const Head& head : heads_) {
        const Weight weight = std::exchange(labels_[head.state].to_beat, -1);
        if (weight >= 0) shortcuts_.push_back({in.other, head.state, weight});
      }
    }
    standings_[via].needed_share = shortcuts_.size() / std::max<float>(Pairs(via), 1);
  }

  // Strikes out the heads that the tail of `in` reaches as cheaply without `via`.
  void FindWitnesses(const Link& in, State via) {
    std::size_t open = heads_.size();
    // No witness has a last step from further away than this.
    const auto radius = [&] {
      while (open > 0 && labels_[heads_[open - 1].state].to_beat < 0) --open;
      return open == 0 ? -1 : in.weight + heads_[open - 1].from_via - heads_[open - 1].last_step;
    };
    labels_[via].distance = -1;
    labels_[in.other].distance = 0;
    reached_.assign({via, in.other});
    queue_.assign({{0, in.other}});
    const std::uint64_t last_work = work_ + kWitnessEffort;
    for (Weight reach = radius(); !queue_.empty() && work_ < last_work; reach = radius()) {
      const auto [so_far, tail] = queue_.front();
      if (so_far > reach) break;
      std::pop_heap(queue_.begin(), queue_.end());
      queue_.pop_back();
      if (so_far > labels_[tail].distance) continue;
      work_ += out_[tail].size();
      for (const Link& link : out_[tail]) {
        const Weight distance = so_far + link.weight;
        Label& label = labels_[link.other];
        if (distance <= label.to_beat) label.to_beat = -1;
        if (distance > reach || distance >= label.distance) continue;
        if (label.distance == kNoWay) reached_.push_back(link.other);
        label.distance = distance;
        queue_.push_back({distance, link.other});
        std::push_heap(queue_.begin(), queue_.end());
      }
    }
    for (const State state : reached_) labels_[state].distance = kNoWay;
  }

  void WriteRow(State state) {
    std::vector<Link>& links = draft_.links;
    Row& row = draft_.rows[state];
    row.first_out = links.size();
    links.insert(links.end(), out_[state].begin(), out_[state].end());
    row.first_in = links.size();
    links.insert(links.end(), in_[state].begin(), in_[state].end());
    row.end = links.size();
  }

  void TakeOut(State via) {
    WriteRow(via);
    live_links_ -= in_[via].size() + out_[via].size();
    const auto unlink = [&](LinkLists& own, LinkLists& theirs) {
      for (const Link& link : own[via]) {
        work_ += theirs[link.other].size();
        theirs.Remove(link.other, via);
        std::uint32_t& depth = standings_[link.other].depth;
        depth = std::max(depth, standings_[via].depth + 1);
      }
      own.Drop(via);
    };
    unlink(in_, out_);
    unlink(out_, in_);
    for (const auto& [tail, head, weight] : shortcuts_) {
      if (Link* old = out_.Find(tail, head); old == nullptr) {
        out_.Add(tail, {weight, head, via});
        in_.Add(head, {weight, tail, via});
        ++live_links_;
      } else if (weight < old->weight) {
        *old = {weight, head, via};
        *in_.Find(head, tail) = {weight, tail, via};
      }
    }
  }

  Draft& draft_;
  LinkLists out_, in_;  // Between the states that are left.
  std::vector<Label> labels_;
  std::vector<Standing> standings_;
  std::vector<Head> heads_;          // Of the state that was looked at last...
  std::vector<Shortcut> shortcuts_;  // ...and what it needs.
  std::vector<State> reached_;
  std::vector<Queued> queue_;
  std::uint64_t live_links_;  // Between the states that are left.
  std::uint64_t work_ = 0;    // Links scanned.
};

}  // namespace

void AddHierarchy(absl::FunctionRef<Weight(State, const Turn&)> weigh,
                  absl::FunctionRef<void(double)> progress, Draft& draft) {
  Contractor(weigh, draft).Run(progress);
}

}  // namespace arctour::network
