#include "core/model/rules.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/model/naming.h"
#include "core/model/places.h"

namespace arctour {
namespace {

// Sums of such numbers stay finite.
constexpr double kLargestRuleValue = 1e300;

constexpr std::pair<const char*, std::optional<double> Rule::*> kRuleValues[] = {
    {"earliest", &Rule::earliest},
    {"latest", &Rule::latest},
    {"service", &Rule::service},
    {"skip_cost", &Rule::skip_cost}};

class RuleMerger {
 public:
  explicit RuleMerger(const Problem& problem) : problem_(problem), stops_(ListedStops(problem)) {}

  // Returns what is wrong, from the field's name on, or nothing.
  std::string Add(const Rule& rule) {
    if (std::string fault = NoStop(rule.node); !fault.empty()) return "node" + fault;
    Rule& merged = merged_.try_emplace(rule.node, Rule{.node = rule.node}).first->second;
    for (const auto& [name, field] : kRuleValues) {
      if (!(rule.*field)) continue;
      const double value = *(rule.*field);
      if (field == &Rule::latest && value > kLargestRuleValue) continue;  // A way to write "none".
      if (!(value >= 0 && value <= kLargestRuleValue)) {
        return absl::StrCat(name, " is ", value, ": it must be a finite number, 0 or more");
      }
      if ((merged.*field).value_or(value) != value) {
        return absl::StrCat(name, " is ", value, ", but an earlier rule gives ",
                            NameOf(problem_, rule.node), " ", *(merged.*field));
      }
      merged.*field = value;
    }
    if (merged.latest && merged.earliest > merged.latest) {
      return absl::StrCat(rule.latest ? "latest" : "earliest", ": the window of ",
                          NameOf(problem_, rule.node), " closes at ",
                          TimeInWords(problem_, *merged.latest), ", before it opens at ",
                          TimeInWords(problem_, *merged.earliest));
    }
    for (std::size_t i = 0; i < rule.after.size(); ++i) {
      const std::string fault =
          rule.after[i] == rule.node
              ? absl::StrCat(": ", NameOf(problem_, rule.node), " cannot come after itself")
              : NoStop(rule.after[i]);
      if (!fault.empty()) return absl::StrCat("after[", i, "]", fault);
      merged.after.push_back(rule.after[i]);
    }
    return "";
  }

  std::vector<Rule> Take() {
    std::vector<Rule> rules;
    rules.reserve(merged_.size());
    for (auto& [node, rule] : merged_) rules.push_back(std::move(rule));
    return rules;
  }

 private:
  std::string NoStop(Node node) const {
    if (node >= NodeCount(problem_)) {
      return absl::StrCat(" is ", node, ", out of range: node_count is ", NodeCount(problem_),
                          " and nodes count from 0");
    }
    if (stops_.empty() || std::ranges::binary_search(stops_, node)) return "";
    return absl::StrCat(" is ", NameOf(problem_, node), ", which is no stop");
  }

  const Problem& problem_;
  std::vector<Node> stops_;  // In rising order, or empty if every node is one.
  std::map<Node, Rule> merged_;
};

}  // namespace

absl::StatusOr<std::vector<Rule>> MergedRules(const Problem& problem) {
  RuleMerger merger(problem);
  for (std::size_t i = 0; i < problem.rules.size(); ++i) {
    const std::string fault = merger.Add(problem.rules[i]);
    if (!fault.empty()) return absl::InvalidArgumentError(absl::StrCat("rules[", i, "].", fault));
  }
  return merger.Take();
}

std::optional<Node> StartOf(const Problem& problem) {
  if (problem.start) return problem.start;
  if (!IsOpen(problem)) {
    return problem.stops && !problem.stops->nodes.empty() ? problem.stops->nodes.front() : 0;
  }
  if (IsOnNetwork(problem) && !problem.any_start && problem.end != 0U) return 0;
  return std::nullopt;
}

bool AnyCloses(std::span<const Rule> rules) {
  return std::ranges::any_of(rules, [](const Rule& rule) { return rule.latest.has_value(); });
}

std::string TimeInWords(const Problem& problem, double time) {
  if (!problem.clock_times || time > 1e9) return absl::StrFormat("%.12g", time);
  const auto seconds = static_cast<int>(std::ceil(time));
  std::string words = absl::StrFormat("%02d:%02d", seconds / 3600, seconds / 60 % 60);
  if (seconds % 60 != 0) absl::StrAppendFormat(&words, ":%02d", seconds % 60);
  return words;
}

}  // namespace arctour
