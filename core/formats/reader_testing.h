// What the readers' tests share.

#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "core/formats/problem/node_names.h"
#include "core/formats/read.h"
#include "core/formats/text/text.h"
#include "core/points/all_legs.h"

namespace arctour::formats {

using ::testing::HasSubstr;

// The arcs as "tail>head:cost", sorted and with spaces between; or else the error.
inline std::string Describe(const absl::StatusOr<ProblemFile>& file) {
  if (!file.ok()) return std::string(file.status().message());
  const Problem problem =
      file->problem.places.empty() ? file->problem : *WithAllLegs(file->problem);
  std::vector<std::string> arcs;
  arcs.reserve(problem.costs.size());
  for (std::size_t i = 0; i < problem.costs.size(); ++i) {
    arcs.push_back(Concat(BareName(problem, problem.tails[i]), ">",
                          BareName(problem, problem.heads[i]), ":", problem.costs[i]));
  }
  std::sort(arcs.begin(), arcs.end());
  std::string text;
  for (const std::string& arc : arcs) text += (text.empty() ? "" : " ") + arc;
  return text;
}

inline std::string Arcs(std::string_view bytes, const ReadOptions& options = {},
                        const std::string& name = "f") {
  return Describe(ReadProblemFile(Input::Bytes(bytes, name), options));
}

inline ProblemFile Parsed(std::string_view bytes, const ReadOptions& options = {}) {
  return ReadProblemFile(Input::Bytes(bytes, "f"), options).value();
}

// Each on a line of its own.
inline std::string Notes(std::string_view bytes, const ReadOptions& options = {}) {
  std::string text;
  for (const std::string& note : Parsed(bytes, options).notes) text += note + "\n";
  return text;
}

// The rules as "node[earliest,latest]+service<after?skip cost", with spaces between.
inline std::string RulesOf(const Problem& problem) {
  const auto shown = [](std::string_view mark, std::optional<double> value) {
    return value ? Concat(mark, *value) : "";
  };
  std::string text;
  for (const Rule& rule : problem.rules) {
    text += Concat(text.empty() ? "" : " ", BareName(problem, rule.node));
    if (rule.earliest || rule.latest)
      text += Concat("[", shown("", rule.earliest), ",", shown("", rule.latest), "]");
    text += shown("+", rule.service);
    for (const Node before : rule.after) text += "<" + BareName(problem, before);
    text += shown("?", rule.skip_cost);
  }
  return text;
}

// The nodes' names with "|" between; or else the error.
inline std::string Nodes(std::string_view bytes, const Problem& problem,
                         const ReadOptions& options = {}) {
  const absl::StatusOr<NodeFile> file = ReadNodes(Input::Bytes(bytes, "f"), problem, options);
  if (!file.ok()) return std::string(file.status().message());
  std::string text;
  for (const Node node : file->nodes) text += (text.empty() ? "" : "|") + BareName(problem, node);
  return text;
}

inline Problem Numbered(Node count) {
  Problem problem;
  problem.node_count = count;
  problem.label_offset = 1;
  return problem;
}

inline Problem Labelled(std::vector<std::string> labels) {
  Problem problem;
  problem.node_count = labels.size();
  problem.labels = std::move(labels);
  return problem;
}

}  // namespace arctour::formats
