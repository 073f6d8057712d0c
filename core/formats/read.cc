#include "core/formats/read.h"

#include <algorithm>
#include <new>

#include "core/formats/dimacs/dimacs.h"
#include "core/formats/foreign.h"
#include "core/formats/graphml/graphml.h"
#include "core/formats/json/json.h"
#include "core/formats/json/syntax.h"
#include "core/formats/matrix_market/matrix_market.h"
#include "core/formats/problem/arc_sink.h"
#include "core/formats/table/coordinates.h"
#include "core/formats/table/csv.h"
#include "core/formats/table/edge_dicts.h"
#include "core/formats/table/node_list.h"
#include "core/formats/table/place_columns.h"
#include "core/formats/table/problem_table.h"
#include "core/formats/text/xml.h"
#include "core/formats/tsplib/tsplib.h"
#include "core/formats/xlsx/xlsx.h"

namespace arctour {
namespace formats {
namespace {

constexpr std::size_t kHeadBytes = 1 << 15;  // Enough to tell the formats apart.

std::string NameOf(const Input& input) {
  return input.name == "-" ? "standard input" : Printable(input.name);
}

// Calls read_sheet(table) for a workbook, and read_text(lines, head) for anything else. A failure
// becomes a status that names the place.
template <typename Result, typename ReadSheet, typename ReadText>
absl::StatusOr<Result> Open(const Input& input, const ReadOptions& options, ReadSheet read_sheet,
                            ReadText read_text) {
  constexpr bool kIsProblem = std::is_same_v<Result, ProblemFile>;
  try {
    OpenInput bytes = Unpack(input, options.limits);
    if (bytes.head.starts_with("PK\3\4"))
      return read_sheet(*OpenSheet(*bytes.stream, options, kIsProblem));
    RefuseForeignBytes(bytes.head);
    if (kIsProblem && !options.sheet.empty())
      Fail(0, "this is no .xlsx workbook, so --sheet does not apply");
    LineReader lines(std::move(bytes), options);
    const std::string head(lines.Peek(kHeadBytes));
    if (head.size() < kHeadBytes && FirstLines(head, 1).empty()) Fail(0, "the file is empty");
    RefuseForeignText(head);
    return read_text(lines, head);
  } catch (const ReadError& error) {
    const std::string place = error.line == 0 ? "" : Concat(" ", error.unit, " ", error.line);
    return absl::Status(error.code, Concat(NameOf(input), place, ": ", error.cause));
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError(
        Concat(NameOf(input), ": too large for the memory at hand"));
  }
}

// What the name says, but for .csv: a table's kind is told from its rows.
Format FormatOfName(std::string_view path) {
  constexpr std::pair<std::string_view, Format> kExtensions[] = {
      {".gr", Format::kDimacs},    {".co", Format::kDimacs},       {".atsp", Format::kTsplib},
      {".tsp", Format::kTsplib},   {".hcp", Format::kTsplib},      {".json", Format::kJson},
      {".geojson", Format::kJson}, {".graphml", Format::kGraphMl}, {".sop", Format::kTsplib},
      {".tsptw", Format::kTsplib}};
  std::string name = Lower(path);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  for (const auto& [extension, format] : kExtensions) {
    if (name.ends_with(extension)) return format;
  }
  return Format::kAuto;
}

// The content counts for more than the name. kAuto is some table.
Format Recognise(std::string_view name, std::string_view head) {
  if (LooksLikeMatrixMarket(head)) return Format::kMatrixMarket;
  if (XmlRootOf(head) == "graphml") return Format::kGraphMl;
  if (LooksLikeDimacs(head)) return Format::kDimacs;
  if (LooksLikeTsplib(head)) return Format::kTsplib;
  const bool named_table = Lower(name).find(".csv") != std::string::npos ||
                           Lower(name).find(".tsv") != std::string::npos;
  return LooksLikeJson(head) && !named_table ? Format::kJson : FormatOfName(name);
}

ProblemFile ReadText(std::string_view name, LineReader& lines, std::string_view head,
                     const ReadOptions& options) {
  Format format = options.format == Format::kAuto ? Recognise(name, head) : options.format;
  // JSON's records are a table too.
  if ((format == Format::kArcList || format == Format::kPlaces) &&
      FormatOfName(name) == Format::kJson && LooksLikeJson(head))
    format = Format::kJson;
  const auto without_columns = [&](auto read) {
    if (NamesArcColumns(options)) FailWithoutColumns();
    return read(lines, options);
  };
  switch (format) {
    case Format::kDimacs:
      return without_columns(ReadDimacs);
    case Format::kTsplib:
      return without_columns(ReadTsplib);
    case Format::kMatrixMarket:
      return without_columns(ReadMatrixMarket);
    case Format::kJson:
      return ReadJsonProblem(lines, options);
    case Format::kGraphMl:
      return ReadGraphMl(lines, options);
    default:
      break;
  }
  if (!options.separator && LooksLikeEdgeDicts(head))
    return ReadProblemTable(*OpenEdgeDicts(lines, options.limits), options);
  CsvTable table(lines, options,
                 [&](const SampleRow& row) { return IsProblemHeader(row, options); });
  const auto is_header = [&](const SampleRow& row) {
    return row.filled() > 1 && IsProblemHeader(row, options);
  };
  if (options.network.empty() || table.sample().separator != ' ' ||
      std::ranges::any_of(table.sample().rows, is_header))
    return ReadProblemTable(table, options);
  // A list of a network's nodes, whose names may have spaces in them.
  ReadOptions whole_lines = options;
  whole_lines.separator = '\t';
  CsvTable list(lines, whole_lines, is_header);
  return ReadProblemTable(list, options);
}

// The user's separator is that of the problem's file.
ReadOptions ForSideFile(ReadOptions options) {
  options.separator = 0;
  return options;
}

absl::StatusOr<NodeFile> ReadList(const Input& input, const Problem& problem,
                                  const ReadOptions& options, ListUse use) {
  const NodeNames names(problem);
  const auto read_text = [&](LineReader& lines, std::string_view head) {
    const std::vector<std::string_view> opening = FirstLines(head, 1);
    // A label may look like the start of any format.
    const bool is_list = !opening.empty() && names.Find(opening[0]);
    const Format format = is_list ? Format::kAuto : Recognise(input.name, head);
    if (format == Format::kTsplib && use.kind != ListUse::kRules)
      return ReadTsplibTour(lines, names, options.limits);
    if (format == Format::kJson) return ReadJsonNodes(lines, names, options, use);
    return ReadNodeList(lines, names, ForSideFile(options), use);
  };
  absl::StatusOr<NodeFile> file = Open<NodeFile>(
      input, options, [&](Table& sheet) { return ReadNodeTable(sheet, names, options, use); },
      read_text);
  if (!file.ok()) return file;
  // Many programs write the way back to the first node.
  std::vector<Node>& nodes = file->nodes;
  if (!IsOpen(problem) && nodes.size() > 1 && nodes.front() == nodes.back()) nodes.pop_back();
  for (std::string& note : file->notes) note = Concat(NameOf(input), ": ", note);
  return file;
}

}  // namespace
}  // namespace formats

absl::StatusOr<ProblemFile> ReadProblemFile(const Input& input, const ReadOptions& options) {
  if (options.directed && options.undirected)
    return absl::InvalidArgumentError("--directed and --undirected exclude each other");
  const auto finish = [&](ProblemFile file) {
    if (!options.network.empty() && file.problem.places.empty())
      formats::Fail(0,
                    "this file holds a graph, but on a network it must list the places to visit");
    if (!options.network.empty()) file.problem.network_name = options.network;
    if (options.undirected) formats::ArcSink(options, file).AddReverses();
    if (options.planar) file.problem.coordinates.geographic = false;
    return file;
  };
  return formats::Open<ProblemFile>(
      input, options,
      [&](formats::Table& sheet) { return finish(formats::ReadProblemTable(sheet, options)); },
      [&](formats::LineReader& lines, std::string_view head) {
        return finish(formats::ReadText(input.name, lines, head, options));
      });
}

absl::StatusOr<Problem> ReadProblem(const std::string& path) {
  absl::StatusOr<ProblemFile> file = ReadProblemFile(Input::File(path));
  if (!file.ok()) return file.status();
  return std::move(file->problem);
}

absl::StatusOr<NodeFile> ReadNodes(const Input& input, const Problem& problem,
                                   const ReadOptions& options) {
  return formats::ReadList(input, problem, options, {});
}

absl::Status ReadStops(const Input& input, ProblemFile& file, const ReadOptions& options) {
  absl::StatusOr<NodeFile> stops =
      formats::ReadList(input, file.problem, options, {formats::ListUse::kStops, &file});
  if (!stops.ok()) return stops.status();
  file.problem.stops = {std::move(stops->nodes)};
  file.notes.insert(file.notes.end(), stops->notes.begin(), stops->notes.end());
  return absl::OkStatus();
}

absl::Status ReadRules(const Input& input, ProblemFile& file, const ReadOptions& options) {
  const absl::StatusOr<NodeFile> rules =
      formats::ReadList(input, file.problem, options, {formats::ListUse::kRules, &file});
  if (rules.ok()) file.notes.insert(file.notes.end(), rules->notes.begin(), rules->notes.end());
  return rules.status();
}

absl::StatusOr<Coordinates> ReadCoordinates(const Input& input, const Problem& problem,
                                            const ReadOptions& options) {
  const formats::NodeNames names(problem);
  const auto read_table = [&](formats::Table& table) {
    return ReadCoordinateTable(table, names, options);
  };
  return formats::Open<Coordinates>(
      input, options, read_table, [&](formats::LineReader& lines, std::string_view head) {
        const Format format = formats::Recognise(input.name, head);
        if (format == Format::kDimacs) return ReadDimacsCoordinates(lines, names, options);
        if (format == Format::kJson) return ReadJsonCoordinates(lines, names, options);
        formats::CsvTable table(
            lines, formats::ForSideFile(options),
            [](const formats::SampleRow& row) { return FindPlaceColumns(row).has_value(); });
        return read_table(table);
      });
}

absl::Status ReadJson(const Input& input, const ReadOptions& options,
                      const formats::JsonRule& root) {
  const auto refuse = [](formats::Table&) -> bool {
    formats::Fail(0, "this is a workbook, and no JSON");
  };
  const auto parse = [&](formats::LineReader& lines, std::string_view) {
    ParseJson(lines, options.limits, root);
    return true;
  };
  return formats::Open<bool>(input, options, refuse, parse).status();
}

}  // namespace arctour
