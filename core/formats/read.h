// Reads problems, tours, stops, rules and coordinates, in the formats of docs/formats.md.
//
//   absl::StatusOr<arctour::Problem> problem = arctour::ReadProblem("roads.gr.gz");
//
// Text is streamed, so memory goes to the result alone; the cells of a workbook, of GraphML and of
// JSON's records are held while they are read. A file that cannot be opened is NotFound,
// one past a limit ResourceExhausted, and a malformed one InvalidArgument, with the line and the
// cause.

#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "core/formats/input.h"

namespace arctour {
namespace formats {
struct JsonRule;
}  // namespace formats

absl::StatusOr<ProblemFile> ReadProblemFile(const Input& input, const ReadOptions& options = {});

// The short way to the above.
absl::StatusOr<Problem> ReadProblem(const std::string& path);

// A tour or a list of stops, whose nodes are named as `problem` names them. Unless the route is
// open, a last node that repeats the first is dropped.
absl::StatusOr<NodeFile> ReadNodes(const Input& input, const Problem& problem,
                                   const ReadOptions& options = {});

// These add to `file`: the stops with any rules that their table holds, or a table of rules. Set
// the route's ends first, and read the stops before the rules.
absl::Status ReadStops(const Input& input, ProblemFile& file, const ReadOptions& options = {});
absl::Status ReadRules(const Input& input, ProblemFile& file, const ReadOptions& options = {});

// Where every node of `problem` lies: DIMACS .co, or a table.
absl::StatusOr<Coordinates> ReadCoordinates(const Input& input, const Problem& problem,
                                            const ReadOptions& options = {});

// Any JSON, by the caller's rules: see json/syntax.h.
absl::Status ReadJson(const Input& input, const ReadOptions& options,
                      const formats::JsonRule& root);

}  // namespace arctour
