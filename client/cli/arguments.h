// What the command line says, in the groups that commands share. main.cc fills these in.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/formats/input.h"
#include "core/model/options.h"
#include "core/osm/load_network.h"

namespace arctour::cli {

// The problem: its files, and how to read them. Nodes are named as `file` names them.
struct ProblemArguments {
  std::string file;
  std::optional<std::string> stops;  // A file, or "all".
  std::optional<std::string> start, end;
  bool open = false;
  std::optional<std::string> initial_tour, coordinates, rules;  // Files.
  std::optional<double> u_turn_cost;
  std::optional<Kerb> kerb;
  ReadOptions read;  // Its `network` is a file, or with a server a name.
};

// Each one that is given overrides the options of a JSON request.
struct SearchArguments {
  std::optional<double> time_limit, stall_limit;  // Seconds.
  std::optional<double> target_cost, target_gap;
  bool until_settled = false;
  std::optional<std::uint64_t> iterations, seed;
  std::optional<std::uint32_t> threads;
  std::optional<Algorithm> algorithm;
};

struct ConnectionArguments {
  std::optional<std::string> server;
  std::string token_file;
  bool tls = false;
  std::string tls_ca, tls_cert, tls_key, tls_server_name;
  std::optional<double> retry_for, deadline;  // Seconds.
};

struct ReportArguments {
  bool json = false, json_lines = false;
  bool progress = false;  // Asks for progress even with no terminal.
  bool quiet = false;
  std::vector<std::string> outputs;  // Files.
};

struct SolveArguments {
  ProblemArguments problem;
  SearchArguments search;
  ConnectionArguments connection;
  ReportArguments report;
};

struct CheckArguments {
  ProblemArguments problem;
  std::string tour;  // A file.
  bool json = false;
};

struct PrepareArguments {
  std::string map, output;  // Files.
  PrepareOptions options;
  bool quiet = false;
};

struct GenerateArguments {
  std::string kind;
  std::uint32_t nodes = 1000;
  std::uint32_t degree = 10;
  std::optional<std::uint32_t> stops;
  std::uint64_t seed = 0;
  std::string output = "-";
};

struct NetworksArguments {
  ConnectionArguments connection;
  double timeout = 5;  // Seconds.
  bool json = false;
};

struct HealthArguments {
  ConnectionArguments connection;
  double timeout = 5;  // Seconds.
};

}  // namespace arctour::cli
