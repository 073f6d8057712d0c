// How fast each format is read, beside the plain `stream >> value` loop that a user would write for
// the same file, and how fast a long tour is printed. Files are in the page cache, and each figure
// is the best of three.
//
//   read_speed [NODES]      NODES × 10 arcs; by default 300,000 nodes

#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <random>
#include <sstream>

#include "core/formats/read.h"
#include "core/formats/write.h"
#include "core/formats/write_problem.h"
#include "core/generate/generate.h"

namespace arctour {
namespace {

using Peer = std::function<std::size_t(std::istream&)>;  // Returns how many arcs it read.

double BestSeconds(const std::function<void()>& work) {
  Seconds best = Seconds::max();
  for (int run = 0; run < 3; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min<Seconds>(best, std::chrono::steady_clock::now() - start);
  }
  return best.count();
}

void SkipPast(std::istream& in, std::string_view start) {
  for (std::string line; std::getline(in, line) && !line.starts_with(start);) {
  }
}

void Add(Problem& problem, Node tail, Node head, double cost) {
  problem.tails.push_back(tail);
  problem.heads.push_back(head);
  problem.costs.push_back(cost);
}

std::size_t StreamDimacs(std::istream& in) {
  SkipPast(in, "p ");
  Problem problem;
  char kind = 0;
  for (Node tail = 0, head = 0, cost = 0; in >> kind >> tail >> head >> cost;)
    Add(problem, tail, head, cost);
  return problem.costs.size();
}

std::size_t StreamMatrix(std::istream& in, Node size) {
  SkipPast(in, "EDGE_WEIGHT_SECTION");
  Problem problem;
  for (Node cell = 0, cost = 0; in >> cost; ++cell) {
    if (cell / size != cell % size) Add(problem, cell / size, cell % size, cost);
  }
  return problem.costs.size();
}

std::size_t StreamEdges(std::istream& in) {
  SkipPast(in, "EDGE_DATA_SECTION");
  Problem problem;
  for (Node a = 0, b = 0; in >> a >> b;) {
    Add(problem, a, b, 1);
    Add(problem, b, a, 1);
  }
  return problem.costs.size();
}

void Require(bool holds, const std::string& otherwise) {
  if (holds) return;
  std::fprintf(stderr, "read_speed: %s\n", otherwise.c_str());
  std::exit(1);
}

void Measure(const std::string& name, const std::string& text, std::size_t arcs,
             const Peer& peer = {}) {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / (std::to_string(getpid()) + name);
  gzFile file = gzopen(path.c_str(), name.ends_with(".gz") ? "wb6" : "wbT");
  Require(file && gzfwrite(text.data(), text.size(), 1, file) == 1 && gzclose(file) == Z_OK,
          "cannot write " + path.native());
  const double megabytes = static_cast<double>(text.size()) / 1e6;
  const double ours = BestSeconds([&] {
    const absl::StatusOr<Problem> problem = ReadProblem(path);
    Require(problem.ok() && problem->costs.size() == arcs, name + " was misread");
  });
  std::printf("| `%s` | %.0f | %.0f |", name.c_str(), megabytes, megabytes / ours);
  if (peer) {
    const double theirs = BestSeconds([&] {
      std::ifstream in(path);
      Require(peer(in) == arcs, "the peer misread " + name);
    });
    std::printf(" %.0f | %.1f× |\n", megabytes / theirs, theirs / ours);
  } else {
    std::printf(" | |\n");
  }
  std::filesystem::remove(path);
}

template <typename Item>
void WriteArray(std::ostream& out, const char* name, const std::vector<Item>& items) {
  out << ",\"" << name << "\":[";
  for (std::size_t i = 0; i < items.size(); ++i)
    out << (i > 0 ? "," : "") << static_cast<Node>(items[i]);
  out << "]";
}

void MeasureReading(Node nodes) {
  const Problem problem = GenerateOneWay(nodes, 10, 1).problem;
  const std::size_t arcs = problem.costs.size();
  std::printf("| file | MB, unpacked | MB/s | `>>` MB/s | ratio |\n|---|---|---|---|---|\n");

  std::ostringstream dimacs;
  WriteDimacsGraph(problem, "", dimacs);
  Measure(".gr", dimacs.str(), arcs, StreamDimacs);
  Measure(".gr.gz", dimacs.str(), arcs);

  const Node size = static_cast<Node>(std::sqrt(2.0 * static_cast<double>(arcs)));
  std::ostringstream matrix;
  matrix << "TYPE: ATSP\nDIMENSION: " << size << "\nEDGE_WEIGHT_SECTION\n";
  std::mt19937 random(1);
  for (Node cell = 1; cell <= size * size; ++cell)
    matrix << random() % 10000 << (cell % size ? ' ' : '\n');
  Measure(".atsp", matrix.str(), size * (size - 1),
          [&](std::istream& in) { return StreamMatrix(in, size); });
  Measure(".atsp.gz", matrix.str(), size * (size - 1));

  std::ostringstream edges;
  edges << "TYPE: HCP\nDIMENSION: " << nodes << "\nEDGE_DATA_SECTION\n";
  for (std::size_t i = 0; i < arcs; ++i)
    edges << problem.tails[i] + 1 << ' ' << problem.heads[i] + 1 << '\n';
  Measure(".hcp", edges.str() + "-1\nEOF\n", 2 * arcs, StreamEdges);

  std::ostringstream csv;
  WriteCsvArcs(problem, csv);
  Measure(".csv", csv.str(), arcs);

  std::ostringstream json;
  json << "{\"nodeCount\":" << nodes;
  WriteArray(json, "tails", problem.tails);
  WriteArray(json, "heads", problem.heads);
  WriteArray(json, "costs", problem.costs);
  Measure(".json", json.str() + "}", arcs);
}

void MeasurePrinting(Node nodes) {
  const PlantedProblem planted = GenerateOneWay(nodes, 1, 1);
  Solution solution;
  solution.tour = planted.planted_tour;
  const double ours = BestSeconds([&] { SolutionJson(planted.problem, solution); });
  const double theirs = BestSeconds([&] {
    std::ostringstream out;
    WriteArray(out, "tour", solution.tour);
  });
  std::printf("\nA JSON line of %u nodes takes %.1f ms; with `<<`, %.1f ms.\n", nodes, 1e3 * ours,
              1e3 * theirs);
}

}  // namespace
}  // namespace arctour

int main(int argc, char** argv) {
  const unsigned long nodes = argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 300'000;
  arctour::Require(nodes > 10 && nodes <= 1'000'000, "NODES must be from 11 to 1000000");
  arctour::MeasureReading(nodes);
  arctour::MeasurePrinting(1'000'000);
}
