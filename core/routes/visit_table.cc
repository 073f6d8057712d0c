#include "core/routes/visit_table.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/model/naming.h"
#include "core/model/places.h"
#include "core/model/rules.h"
#include "core/routes/algorithm.h"
#include "core/routes/driven_order.h"
#include "core/routes/free_route.h"
#include "core/routes/obstacle.h"
#include "core/routes/places.h"
#include "core/routes/rule_obstacle.h"
#include "core/rules/rule_search.h"
#include "core/rules/schedule.h"

namespace arctour {
namespace {

using rules::Stop;

Places PlacesWithStart(const Problem& problem) {
  Places places(problem, NodeCount(problem));
  if (const std::optional<Node> start = StartOf(problem)) places.ends.start = places.of[*start];
  if (!places.ends.open) places.ends.end.reset();
  return places;
}

// One for each place, in terms of places.
std::vector<Rule> RulesByPlace(const Problem& problem, const Places& places) {
  std::vector<Rule> by_place(places.nodes.size());
  for (std::vector<Rule> merged = *MergedRules(problem); Rule& rule : merged) {
    for (Node& before : rule.after) before = places.of[before];
    by_place[places.of[rule.node]] = std::move(rule);
  }
  return by_place;
}

class VisitTable final : public Formulation {
 public:
  VisitTable(const Problem& problem, const Parts& parts, std::unique_ptr<LegSource> source,
             LegTable table, Places places, std::vector<Rule> rules, rules::Agenda agenda)
      : problem_(problem),
        parts_(parts),
        source_(std::move(source)),
        table_(std::move(table)),
        places_(std::move(places)),
        rules_(std::move(rules)),
        agenda_(std::move(agenda)) {}

  absl::StatusOr<std::optional<Obstacle>> Search(std::span<const Node> warm_start,
                                                 const Options& options,
                                                 Monitor& monitor) override {
    if (!IsPlain() && options.algorithm != Algorithm::kAuto) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the textbook algorithms (ts-sag, ts-ci, ts-3opt) do not know ",
          problem_.rules.empty() ? "a U-turn cost" : "rules", ": use the algorithm auto"));
    }
    const auto offer = [&](std::span<const Stop> order, Cost cost) {
      monitor.OfferTour(
          places_.ends.TourOf(order.first(order.size() - (places_.ends.open ? 0 : 1))), cost);
    };
    if (warm_start.empty()) {
      if (const auto cycle = rules::FindCycle(agenda_, rules_)) return Wording().Explain(*cycle);
    }
    if (places_.nodes.size() == 1 && IsPlain()) warm_start = places_.nodes;
    std::vector<Stop> order;
    if (!warm_start.empty()) {
      order = OrderOf(warm_start);
      as_given_ = options.iteration_limit == 0U;
      const rules::Schedule schedule = rules::BestSchedule(agenda_, order);
      if (schedule.fault != rules::Schedule::Fault::kNone) return Wording().Refuse(order, schedule);
      offer(order, schedule.cost);
    }
    if (monitor.ShouldStop()) return std::nullopt;
    EngineTask task = TaskFor(options, Arcs::kAll);
    task.parts = parts_;
    FreeRoute free({table_, agenda_, places_.ends, task, options, offer}, monitor);
    const bool dense = agenda_.is_dense() && places_.nodes.size() > 1;
    if (IsPlain() || (dense && agenda_.is_free())) {
      absl::StatusOr<std::optional<NoTour>> proof = free.SearchAll();
      if (!proof.ok()) return proof.status();
      if (!proof->has_value()) return std::nullopt;
      if (IsPlain()) return Explain(**std::move(proof), problem_);
    } else if (dense) {
      free.SearchWhileObeyed(order);
      if (monitor.ShouldStop()) return std::nullopt;
      if (monitor.has_tour()) order = OrderOf(RouteOf(monitor.best_tour()));
    }
    rules::Outcome outcome = rules::SearchUnderRules(
        agenda_, order, task, monitor, offer, std::bind_front(&FreeRoute::FindOrders, &free));
    if (outcome.conflict) return Wording().Explain(*outcome.conflict);
    misfits_ = std::move(outcome.misfits);
    return std::nullopt;
  }

  std::vector<Node> RouteOf(std::span<const Node> tour) const override {
    return places_.RouteOf(tour);
  }

  std::optional<CostedRoute> AsDriven(std::span<const Node> route) override {
    if (as_given_) return std::nullopt;
    std::vector<Stop> order =
        ServedWhenPassed(rules::BestSchedule(agenda_, OrderOf(route)).visits, agenda_);
    const rules::Schedule schedule = rules::BestSchedule(agenda_, order);
    if (schedule.fault != rules::Schedule::Fault::kNone) return std::nullopt;
    order.resize(route.size());
    for (Node& stop : order) stop = places_.nodes[stop];
    if (FinishOf(order) > FinishOf(route)) return std::nullopt;
    return CostedRoute{std::move(order), schedule.cost};
  }

  std::vector<double> LegCosts(std::span<const Node> route) override {
    const std::vector<Node> visits = VisitsOf(route);
    std::vector<double> costs(route.size() - (places_.ends.open ? 1 : 0));
    for (Node leg = 0; leg + 1 < visits.size(); ++leg)
      costs[leg] = Entry(table_.costs, visits, leg);
    return costs;
  }

  std::vector<double> SkipCosts(std::span<const Node> route) override {
    std::vector<double> costs;
    for (const Node node : Skipped(route)) costs.push_back(*rules_[places_.of[node]].skip_cost);
    return costs;
  }

  void AddSchedule(Solution& solution) override {
    if (solution.tour.empty()) {
      if (!misfits_.empty()) solution.obstacle = Wording().OutOfTime(misfits_);
      return;
    }
    if (problem_.rules.empty()) return;
    solution.skipped = Skipped(solution.tour);
    const std::vector<Node> visits = VisitsOf(solution.tour);
    solution.arrivals.clear();
    solution.waits.clear();
    double clock = rules_[places_.of[solution.tour.front()]].earliest.value_or(0);
    for (Node i = 0; i < solution.tour.size(); ++i) {
      const Rule& rule = rules_[places_.of[solution.tour[i]]];
      const double begin =
          std::clamp(clock, rule.earliest.value_or(0), rule.latest.value_or(HUGE_VAL));
      solution.arrivals.push_back(begin);
      solution.waits.push_back(Tidy(std::max(begin - clock, 0.0)));
      clock = begin + rule.service.value_or(0);
      if (i + 1 < visits.size()) {
        clock += Entry(table_.durations.empty() ? table_.costs : table_.durations, visits, i);
      }
      clock = Tidy(clock);
    }
    solution.finish = clock;
  }

  void AddWay(Solution& solution) override { source_->Describe(VisitsOf(solution.tour), solution); }

 private:
  // Whether any tour of the legs will do.
  bool IsPlain() const { return problem_.rules.empty() && !agenda_.has_headings(); }

  double FinishOf(std::span<const Node> route) {
    Solution solution;
    solution.tour.assign(route.begin(), route.end());
    AddSchedule(solution);
    return solution.finish;
  }

  RuleWording Wording() const { return {problem_, places_.nodes, rules_, agenda_}; }

  // A closed route may be listed from anywhere.
  std::vector<Stop> OrderOf(std::span<const Node> route) const {
    std::vector<Stop> order = places_.ends.RouteOf(places_.TourOf(route));
    if (!places_.ends.open) order.push_back(agenda_.home());
    return order;
  }

  // In the table's numbers.
  std::vector<Node> VisitsOf(std::span<const Node> route) const {
    std::vector<Node> visits = rules::BestSchedule(agenda_, OrderOf(route)).visits;
    if (route.size() == 1) visits.resize(1);
    for (Node& visit : visits) visit = agenda_.in_table(visit);
    return visits;
  }

  double Entry(std::span<const double> entries, std::span<const Node> visits, Node leg) const {
    return entries[visits[leg] * table_.stop_of.size() + visits[leg + 1]];
  }

  std::vector<Node> Skipped(std::span<const Node> route) const {
    std::vector<Node> skipped = places_.nodes;
    for (const Node node : route) skipped[places_.of[node]] = kNoNode;
    std::erase(skipped, kNoNode);
    return skipped;
  }

  // A sum of short decimals, without the noise in its last bits.
  static double Tidy(double time) {
    const double rounded = std::round(time * 1e6) / 1e6;
    return std::abs(rounded - time) <= 1e-12 * std::max(time, 1.0) ? rounded : time;
  }

  const Problem& problem_;
  Parts parts_;
  std::unique_ptr<LegSource> source_;
  LegTable table_;
  Places places_;
  std::vector<Rule> rules_;
  rules::Agenda agenda_;
  std::vector<Stop> misfits_;
  bool as_given_ = false;  // Whether the caller only wants their own route priced.
};

}  // namespace

std::optional<TableFormulation> FormulateTable(const Problem& problem,
                                               std::unique_ptr<LegSource> source, double ceiling,
                                               StopCheck stop, const Parts& parts) {
  std::optional<LegTable> table = source->Table(!problem.rules.empty(), stop);
  if (!table) return std::nullopt;
  Places places = PlacesWithStart(problem);
  std::vector<Rule> rules = RulesByPlace(problem, places);
  const Ends& ends = places.ends;
  std::optional<rules::Agenda> agenda =
      rules::Agenda::Of({*table, rules, ends.open, ends.start, ends.end, ceiling}, stop);
  if (!agenda) return std::nullopt;
  TableFormulation result = {nullptr, agenda->cost_scale(), agenda->dearest()};
  result.formulation =
      std::make_unique<VisitTable>(problem, parts, std::move(source), *std::move(table),
                                   std::move(places), std::move(rules), *std::move(agenda));
  return result;
}

}  // namespace arctour
