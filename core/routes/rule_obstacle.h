// Puts what stands in the way of a route under rules into the caller's words.

#pragma once

#include <span>
#include <string>

#include "absl/status/status.h"
#include "core/model/problem.h"
#include "core/model/solution.h"
#include "core/rules/conflicts.h"
#include "core/rules/schedule.h"

namespace arctour {

class RuleWording {
 public:
  // `nodes` and `rules` have one entry for each stop. All must outlive this.
  RuleWording(const Problem& problem, std::span<const Node> nodes, std::span<const Rule> rules,
              const rules::Agenda& agenda)
      : problem_(problem), nodes_(nodes), rules_(rules), agenda_(agenda) {}

  Obstacle Explain(const rules::Conflict& conflict) const;
  // For a search that ended with neither a route nor a proof.
  Obstacle OutOfTime(std::span<const rules::Stop> misfits) const;
  // For a warm start whose schedule has a fault.
  absl::Status Refuse(std::span<const rules::Stop> order, const rules::Schedule& schedule) const;

 private:
  std::string Cause(const rules::Conflict& conflict) const;
  std::string Exclusion(std::span<const rules::Stop> stops) const;
  rules::Stop PlaceOf(rules::Stop stop) const {
    return stop == agenda_.home() ? agenda_.start() : stop;
  }
  std::vector<Node> NodesOf(std::span<const rules::Stop> stops) const;
  std::string Name(rules::Stop stop) const;
  std::string NameAndWindow(rules::Stop stop) const;
  std::string Latest(rules::Stop stop) const;

  const Problem& problem_;
  std::span<const Node> nodes_;
  std::span<const Rule> rules_;
  const rules::Agenda& agenda_;
};

}  // namespace arctour
