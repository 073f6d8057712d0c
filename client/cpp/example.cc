#include <iostream>

#include "client/cpp/client.h"

int main(int argc, char** argv) {
  const auto client = arctour::Client::Connect(argc > 1 ? argv[1] : "localhost:50051");
  if (!client.ok()) return 1;

  arctour::Problem problem;
  problem.node_count = 3;
  problem.tails = {0, 1, 2};
  problem.heads = {1, 2, 0};
  problem.costs = {1.5, 2, 4};
  arctour::SolveEvents events;
  events.on_improvement = [](const arctour::Solution& best) { std::cout << best.cost << '\n'; };

  const auto solution = client->Solve(std::move(problem), {}, /*cancel=*/{}, events);
  if (!solution.ok()) std::cerr << solution.status() << '\n';
  return solution.ok() ? 0 : 1;
}
