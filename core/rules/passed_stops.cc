#include "core/rules/passed_stops.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/matrix/matrix.h"
#include "core/matrix/packed.h"
#include "core/matrix/short_cuts.h"

namespace arctour::rules {
namespace {

// Unless one stop in this many goes, the search saves less time than the check takes.
constexpr Stop kWorthPassing = 30;
// A tour needs a stop besides its ends.
constexpr Stop kFewestLeft = 3;

class PassedStops {
 public:
  PassedStops(const Agenda& agenda, StopCheck stop) : agenda_(agenda), stop_(stop) {}

  std::vector<PassedStop> Find() && {
    for (Stop own = 0; own < agenda_.stop_count() && !stop_(); ++own) AddSiteOrTwin(own);
    const std::size_t twin_count = passed_.size();
    left_ = sites_;
    // A dead end's first house is seen to be passed only once the others are out of the way.
    if (PassSome()) PassSome();
    if (passed_.size() * kWorthPassing < agenda_.stop_count()) return {};
    const auto site_of = [&](std::size_t i) {
      return i < twin_count ? passed_[i].beside[0] : passed_[i].stop;
    };
    std::vector<bool> to_check(agenda_.stop_count());
    for (std::size_t i = 0; i < passed_.size(); ++i) to_check[site_of(i)] = true;
    const std::optional<std::vector<bool>> short_cut = ShortCutsAmong(to_check);
    std::vector<PassedStop> passed;
    for (std::size_t i = 0; short_cut && i < passed_.size(); ++i) {
      if (!(*short_cut)[site_of(i)]) passed.push_back(passed_[i]);
    }
    return passed;
  }

 private:
  void AddSiteOrTwin(Stop own) {
    for (const Visit first : sites_) {
      if (agenda_.cost(own, first) != 0 || first >= own || !AreTwins(first, own)) continue;
      return passed_.push_back({own, {first, first}});
    }
    sites_.push_back(own);
    if (HasHeadings(own)) sites_.push_back(agenda_.mate(own));
  }

  // Whether each visit of one costs what the same visit of the other does, and leads to it for
  // free, or to its mate for the cost of turning.
  bool AreTwins(Stop one, Stop other) const {
    const auto alike = [&](Visit a, Visit b) {
      if (agenda_.cost(a, b) != 0 || agenda_.cost(b, a) != 0) return false;
      if (agenda_.cost(a, agenda_.mate(b)) != agenda_.cost_of_turning(a)) return false;
      if (agenda_.cost(b, agenda_.mate(a)) != agenda_.cost_of_turning(a)) return false;
      for (Visit third = 0; third < agenda_.visit_count(); ++third) {
        if (agenda_.stop_of(third) == one || agenda_.stop_of(third) == other) continue;
        if (agenda_.cost(a, third) != agenda_.cost(b, third)) return false;
        if (agenda_.cost(third, a) != agenda_.cost(third, b)) return false;
      }
      return true;
    };
    if (HasHeadings(one) != HasHeadings(other)) return false;
    return alike(one, other) && alike(agenda_.mate(one), agenda_.mate(other));
  }

  bool HasHeadings(Visit visit) const { return agenda_.mate(visit) != visit; }

  // The stop's neighbours, if it lies on every way to one, or on the way between two.
  std::optional<std::array<Stop, 2>> PassedBeside(Stop own) const {
    if (own == agenda_.start() || own == agenda_.end()) return std::nullopt;
    std::array<Stop, 2> beside = {kNoNode, kNoNode};
    Cost stretch = 0, turns = 0;
    for (const Visit visit : {own, agenda_.mate(own)}) {
      const Visit ahead = Nearest(visit);
      if (!IsOnEveryLeg(visit, ahead)) continue;
      const Stop next = agenda_.stop_of(ahead);
      if (!HasHeadings(ahead) || IsOnEveryLeg(visit, agenda_.mate(ahead))) return {{next, next}};
      beside = {next, beside[0]};
      stretch += agenda_.cost(visit, ahead);
      turns += agenda_.cost_of_turning(visit);
    }
    // To turn round on both sides of a short stretch is seldom worth it.
    if (!HasHeadings(own) || beside[1] == kNoNode || 2 * stretch > turns) return std::nullopt;
    return beside;
  }

  // False if it finds none.
  bool PassSome() {
    const std::size_t before = passed_.size();
    for (const Visit own : std::vector(left_)) {
      if (agenda_.stop_count() - passed_.size() <= kFewestLeft || stop_()) break;
      const auto beside = own < agenda_.gate() ? PassedBeside(own) : std::nullopt;
      if (!beside) continue;
      passed_.push_back({own, *beside});
      std::erase_if(left_, [&](Visit visit) { return agenda_.stop_of(visit) == own; });
    }
    return passed_.size() > before;
  }

  Visit Nearest(Visit from) const {
    return std::ranges::min(left_, {}, [&](Visit to) { return agenda_.cost(from, to); });
  }

  bool IsOnEveryLeg(Visit via, Visit to) const {
    const Cost onward = agenda_.cost(via, to);
    return onward != agenda_.missing() && std::ranges::all_of(left_, [&](Visit from) {
             const Cost direct = agenda_.cost(from, to);
             return agenda_.cost(from, via) + onward <= direct || direct == agenda_.missing() ||
                    agenda_.stop_of(from) == agenda_.stop_of(via);
           });
  }

  // To turn at a nearby stop is nearly always a shorter way to some heading, but of no use: one may
  // as well come with the other heading, and turn on leaving. So a leg costs no more than that.
  Cost UsefulCost(Visit from, Visit to) const {
    const Visit turned = agenda_.mate(to);
    const Cost to_turn = from == turned ? 0 : agenda_.cost(from, turned);
    const Cost cost = std::min(agenda_.cost(from, to), to_turn + agenda_.cost_of_turning(turned));
    return cost >= agenda_.missing() ? Matrix::kMissing : cost;
  }

  // By stop; those that are not checked count as short cuts. Nothing if unknown.
  std::optional<std::vector<bool>> ShortCutsAmong(const std::vector<bool>& to_check) const {
    std::vector<Site> sites;
    std::vector<bool> wanted;
    for (const Visit visit : sites_) {
      sites.push_back({visit});
      wanted.push_back(to_check[agenda_.stop_of(visit)]);
    }
    const Matrix legs(agenda_.visit_count(),
                      [&](Visit from, Visit to) { return UsefulCost(from, to); });
    std::optional<Packed> packed = Packed::Of(legs, sites, stop_);
    const auto by_site = packed ? FindShortCuts(*packed, wanted, stop_) : std::nullopt;
    if (!by_site) return std::nullopt;
    std::vector<bool> by_stop(agenda_.stop_count());
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      if ((*by_site)[i]) by_stop[agenda_.stop_of(sites_[i])] = true;
    }
    return by_stop;
  }

  const Agenda& agenda_;
  StopCheck stop_;
  std::vector<Visit> sites_;  // The visits of all stops but the twins of earlier ones.
  std::vector<Visit> left_;   // Those of them that are not passed.
  std::vector<PassedStop> passed_;
};

}  // namespace

std::vector<PassedStop> FindPassedStops(const Agenda& agenda, StopCheck stop) {
  if (!agenda.has_headings()) return {};
  return PassedStops(agenda, stop).Find();
}

}  // namespace arctour::rules
