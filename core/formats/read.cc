#include "core/formats/read.h"

#include <new>

#include "core/formats/arc_sink.h"
#include "core/formats/dimacs.h"
#include "core/formats/node_list.h"
#include "core/formats/tsplib.h"

namespace arctour {
namespace formats {
namespace {

constexpr std::size_t kHeadBytes = 1 << 15;  // Enough to tell the formats apart.

// Calls read(lines, head), and turns its failure into a status that names the place.
template <typename Result, typename Read>
absl::StatusOr<Result> Open(const Input& input, const ReadOptions& options, Read read) {
  const std::string name = input.name == "-" ? "standard input" : Printable(input.name);
  try {
    LineReader lines(input, options);
    const std::string head(lines.Peek(kHeadBytes));
    if (head.size() < kHeadBytes && FirstLines(head, 1).empty()) Fail(0, "the file is empty");
    return read(lines, head);
  } catch (const ReadError& error) {
    const std::string place = error.line == 0 ? name : Concat(name, " line ", error.line);
    return absl::Status(error.code, Concat(place, ": ", error.cause));
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError(Concat(name, ": too large for the memory at hand"));
  }
}

}  // namespace
}  // namespace formats

absl::StatusOr<ProblemFile> ReadProblemFile(const Input& input, const ReadOptions& options) {
  return formats::Open<ProblemFile>(input, options, [&](auto& lines, std::string_view head) {
    ProblemFile file =
        formats::LooksLikeTsplib(head) ? ReadTsplib(lines, options) : ReadDimacs(lines, options);
    if (options.undirected) formats::ArcSink(options, file).AddReverses();
    return file;
  });
}

absl::StatusOr<Problem> ReadProblem(const std::string& path) {
  absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::File(path));
  if (!file.ok()) return file.status();
  return std::move(file->problem);
}

absl::StatusOr<NodeFile> ReadNodes(const Input& input, const Problem& problem,
                                   const ReadOptions& options) {
  return formats::Open<NodeFile>(input, options, [&](auto& lines, std::string_view head) {
    const formats::NodeNames names(problem);
    if (formats::LooksLikeTsplib(head)) return ReadTsplibTour(lines, names, options.limits);
    return ReadNodeList(lines, names, options);
  });
}

}  // namespace arctour
