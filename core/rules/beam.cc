#include "core/rules/beam.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "core/graph/random.h"

namespace arctour::rules {
namespace {

// A step must leave time for this many of the stops whose windows close soonest.
constexpr std::size_t kUrgentStops = 12;

// The beginning of a route.
struct Beginning {
  Cost cost = 0, excess = 0;
  Time time = 0;
  double rank = 0;
  Word hash = 0;  // Of the stops that it has served or given up.
  Visit visit = 0;
  std::uint32_t parent = 0;        // In the layer before.
  std::uint32_t first_urgent = 0;  // It has dealt with so many of the stops by deadline, at least.
};

// The best beginnings of one length, each with its set of stops.
class Layer {
 public:
  Layer(std::size_t width, std::size_t words) : width_(width), words_(words) { Index(16); }

  std::size_t size() const { return beginnings_.size(); }
  const Beginning& operator[](std::size_t i) const { return beginnings_[i]; }
  std::span<const Word> set(std::size_t i) const { return {&sets_[i * words_], words_}; }
  // A beginning of this rank or worse is not wanted.
  double cutoff() const { return cutoff_; }
  // Of all beginnings that there was no room for.
  Cost least_lost_excess() const { return least_lost_; }
  void Lose(Cost excess) { least_lost_ = std::min(least_lost_, excess); }

  void Clear() {
    beginnings_.clear();
    sets_.clear();
    cutoff_ = HUGE_VAL;
    std::ranges::fill(table_, 0);
  }

  void Add(const Beginning& beginning, std::span<const Word> set) {
    std::size_t slot = SlotOf(beginning);
    Beginning* beaten = nullptr;
    for (; table_[slot] != 0; slot = (slot + 1) & (table_.size() - 1)) {
      Beginning& other = beginnings_[table_[slot] - 1];
      if (other.hash != beginning.hash || other.visit != beginning.visit ||
          !std::ranges::equal(set, this->set(table_[slot] - 1))) {
        continue;
      }
      if (other.cost <= beginning.cost && other.time <= beginning.time) return;
      if (beginning.cost <= other.cost && beginning.time <= other.time) {
        beaten = &other;
        other.rank = HUGE_VAL;
      }
    }
    if (beaten != nullptr) {
      *beaten = beginning;
      return;
    }
    beginnings_.push_back(beginning);
    sets_.insert(sets_.end(), set.begin(), set.end());
    table_[slot] = size();
    if (size() > width_ + width_ / 2) {
      Cull();
      Index(table_.size());
    } else if (2 * size() > table_.size()) {
      Index(2 * table_.size());
    }
  }

  // Keeps `width` at the most. Add must not follow without Clear.
  void Cull() {
    double last_kept = std::numeric_limits<double>::max();
    std::size_t ties = size();  // How many of that very rank there is room for.
    if (size() > width_) {
      ranks_.clear();
      for (const Beginning& beginning : beginnings_) ranks_.push_back(beginning.rank);
      std::ranges::nth_element(ranks_, ranks_.begin() + width_ - 1);
      last_kept = std::min(last_kept, ranks_[width_ - 1]);
      cutoff_ = std::min(cutoff_, ranks_[width_ - 1]);
      ties = width_ - std::ranges::count_if(ranks_, [&](double rank) { return rank < last_kept; });
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      const double rank = beginnings_[i].rank;
      if (rank > last_kept || (rank == last_kept && ties == 0)) {
        if (rank < HUGE_VAL) Lose(beginnings_[i].excess);
        continue;
      }
      ties -= rank == last_kept ? 1 : 0;
      beginnings_[kept] = beginnings_[i];
      for (std::size_t word = 0; word < words_; ++word) sets_[kept * words_ + word] = set(i)[word];
      ++kept;
    }
    beginnings_.resize(kept);
    sets_.resize(kept * words_);
  }

 private:
  std::size_t SlotOf(const Beginning& beginning) const {
    return (beginning.hash + beginning.visit * Word{0x9E3779B97F4A7C15}) & (table_.size() - 1);
  }

  void Index(std::size_t slots) {
    table_.assign(slots, 0);
    for (std::size_t i = 0; i < size(); ++i) {
      std::size_t slot = SlotOf(beginnings_[i]);
      while (table_[slot] != 0) slot = (slot + 1) & (slots - 1);
      table_[slot] = i + 1;
    }
  }

  std::size_t width_, words_;
  std::vector<Beginning> beginnings_;  // One that has been beaten has an infinite rank.
  std::vector<Word> sets_;
  std::vector<std::uint32_t> table_;  // One more than a beginning's index, or 0.
  std::vector<double> ranks_;
  double cutoff_ = HUGE_VAL;
  Cost least_lost_ = kInfiniteCost;
};

}  // namespace

class Beam::Sweep {
 public:
  Sweep(const Beam& beam, std::size_t width, double haste, Cost to_beat)
      : beam_(beam),
        agenda_(beam.agenda_),
        deductions_(beam.deductions_),
        haste_(haste * static_cast<double>(beam.excesses_.scale)),
        set_(beam.required_.size()),
        layer_(width, set_.size()),
        next_(width, set_.size()) {
    SetTarget(to_beat);
  }

  std::optional<Result> Run(StopCheck stop) {
    layer_.Add({.visit = agenda_.gate()}, set_);
    for (RareCheck stopped(stop); layer_.size() > 0; std::swap(layer_, next_)) {
      next_.Clear();
      std::vector<Link>& links = history_.emplace_back(layer_.size());
      for (std::uint32_t i = 0; i < layer_.size(); ++i) {
        if (stopped()) return std::nullopt;
        links[i] = {layer_[i].visit, layer_[i].parent};
        Extend(i);
      }
      next_.Cull();
    }
    const Cost lost = std::min(layer_.least_lost_excess(), next_.least_lost_excess());
    result_.bound =
        lost == kInfiniteCost ? to_beat_ : std::min(to_beat_, beam_.excesses_.BoundAbove(lost));
    return std::move(result_);
  }

 private:
  struct Link {
    Visit visit;
    std::uint32_t parent;
  };

  void SetTarget(Cost to_beat) {
    const Excesses& excesses = beam_.excesses_;
    to_beat_ = to_beat;
    if (to_beat != kInfiniteCost)
      most_excess_ = (to_beat - 1) * excesses.scale - excesses.fine_bound;
  }

  void Extend(std::uint32_t index) {
    Beginning from = layer_[index];
    const std::span<const Word> done = layer_.set(index);
    ListUrgent(from, done);
    const double least_haste = haste_ * static_cast<double>(from.time);
    for (const Step& step : beam_.steps_[from.visit]) {
      ++result_.work;
      const Stop stop = agenda_.stop_of(step.head);
      if (stop != agenda_.gate() && Has(done, stop)) continue;
      const Cost excess = from.excess + step.excess;
      if (excess > most_excess_) return;
      if (static_cast<double>(excess) + least_haste >= next_.cutoff()) return next_.Lose(excess);
      if (stop != agenda_.gate() && !IsReady(stop, done)) continue;
      Beginning to = {.cost = from.cost + agenda_.cost(from.visit, step.head),
                      .excess = excess,
                      .time = std::max(from.time + agenda_.time(from.visit, step.head),
                                       deductions_.window(stop).earliest),
                      .hash = from.hash,
                      .visit = step.head,
                      .parent = index,
                      .first_urgent = from.first_urgent};
      std::ranges::copy(done, set_.begin());
      if (stop == agenda_.gate()) {
        Finish(to);
      } else if (to.time <= deductions_.window(stop).latest && Serve(stop, to)) {
        result_.work += 10;
        to.rank = static_cast<double>(to.excess) + haste_ * static_cast<double>(to.time);
        to.rank < next_.cutoff() ? next_.Add(to, set_) : next_.Lose(to.excess);
      }
    }
  }

  void ListUrgent(Beginning& beginning, std::span<const Word> done) {
    const std::vector<Stop>& stops = beam_.by_deadline_;
    std::uint32_t& first = beginning.first_urgent;
    while (first < stops.size() && Has(done, stops[first])) ++first;
    urgent_.clear();
    for (std::size_t i = first; i < stops.size() && urgent_.size() < kUrgentStops; ++i) {
      if (!Has(done, stops[i])) urgent_.push_back(stops[i]);
    }
  }

  bool IsReady(Stop stop, std::span<const Word> done) const {
    const std::span<const Word> earlier = deductions_.earlier()[stop];
    for (std::size_t i = 0; i < done.size(); ++i) {
      if ((earlier[i] & beam_.required_[i] & ~done[i]) != 0) return false;
    }
    return true;
  }

  // Gives up what can then no longer be served. False if that leads to no better route.
  bool Serve(Stop stop, Beginning& to) {
    Put(set_, stop);
    to.hash ^= beam_.keys_[stop];
    for (const Stop urgent : urgent_) {
      if (urgent == stop ||
          to.time + deductions_.gap(stop, urgent) <= deductions_.window(urgent).latest) {
        continue;
      }
      if (agenda_.is_required(urgent)) return false;
      GiveUp(urgent, to);
    }
    const std::span<const Word> earlier = deductions_.earlier()[stop];
    for (std::size_t i = 0; agenda_.has_skips() && i < set_.size(); ++i) {
      for (Word left = earlier[i] & ~set_[i]; left != 0; left &= left - 1) {
        GiveUp(64 * i + std::countr_zero(left), to);
      }
    }
    return to.excess <= most_excess_;
  }

  void GiveUp(Stop stop, Beginning& to) {
    Put(set_, stop);
    to.hash ^= beam_.keys_[stop];
    to.cost += agenda_.skip_cost(stop);
    to.excess += beam_.excesses_.of_skips[stop];
  }

  void Finish(Beginning& route) {
    for (std::size_t i = 0; i < set_.size(); ++i) {
      if ((beam_.required_[i] & ~set_[i]) != 0) return;
    }
    for (Stop stop = 0; stop < agenda_.stop_count(); ++stop) {
      if (!Has(set_, stop)) GiveUp(stop, route);
    }
    if (route.cost >= to_beat_) return;
    SetTarget(route.cost);
    result_.visits.resize(history_.size() - 1);
    for (std::size_t length = result_.visits.size(); length > 0; --length) {
      const Link& link = history_[length][route.parent];
      result_.visits[length - 1] = link.visit;
      route.parent = link.parent;
    }
  }

  const Beam& beam_;
  const Agenda& agenda_;
  const Deductions& deductions_;
  double haste_;
  Cost to_beat_ = kInfiniteCost, most_excess_ = kInfiniteCost;
  std::vector<Word> set_;  // Of the beginning in the making.
  std::vector<Stop> urgent_;
  Layer layer_, next_;
  std::vector<std::vector<Link>> history_;  // For each length.
  Result result_;
};

Beam::Beam(const Agenda& agenda, const Deductions& deductions, const Excesses& excesses)
    : agenda_(agenda),
      deductions_(deductions),
      excesses_(excesses),
      steps_(agenda.visit_count()),
      required_(agenda.earlier().words()) {
  const Graph& legs = deductions.legs();
  for (Visit visit = 0; visit < agenda.visit_count(); ++visit) {
    for (const Arc arc : legs.OutArcs(visit)) {
      steps_[visit].push_back({legs.head(arc), excesses.of_legs[arc]});
    }
    std::ranges::sort(steps_[visit], {},
                      [](Step step) { return std::pair(step.excess, step.head); });
  }
  Random random(0);
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    keys_.push_back(random.Next());
    if (agenda.is_required(stop)) Put(required_, stop);
    if (deductions.window(stop).latest != kNever) by_deadline_.push_back(stop);
  }
  std::ranges::sort(by_deadline_, {},
                    [&](Stop stop) { return std::pair(deductions.window(stop).latest, stop); });
}

std::size_t Beam::widest() const {
  // Two layers, whose vectors grow by doubling, and a link for each length.
  const std::size_t each = sizeof(Beginning) + sizeof(Word) * required_.size() + 16;
  return kMostBytes / (6 * each + 8 * agenda_.stop_count());
}

std::optional<Beam::Result> Beam::Search(std::size_t width, double haste, Cost to_beat,
                                         StopCheck stop) const {
  return Sweep(*this, width, haste, to_beat).Run(stop);
}

}  // namespace arctour::rules
