// Reads problems, tours, stops and coordinates, in the formats of docs/formats.md.
//
//   absl::StatusOr<arctour::Problem> problem = arctour::ReadProblem("roads.gr.gz");
//
// Input is streamed, so memory goes to the result alone. A file that cannot be opened is NotFound,
// one past a limit ResourceExhausted, and a malformed one InvalidArgument, with the line and the
// cause.

#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "core/formats/input.h"

namespace arctour {

absl::StatusOr<ProblemFile> ReadProblemFile(const Input& input, const ReadOptions& options = {});

// The short way to the above.
absl::StatusOr<Problem> ReadProblem(const std::string& path);

// A tour or a list of stops, whose nodes are named as `problem` names them.
absl::StatusOr<NodeFile> ReadNodes(const Input& input, const Problem& problem,
                                   const ReadOptions& options = {});

// Where every node of `problem` lies: DIMACS .co, or CSV.
absl::StatusOr<Coordinates> ReadCoordinates(const Input& input, const Problem& problem,
                                            const ReadOptions& options = {});

}  // namespace arctour
