// What is needed of a problem to name and draw its answer.

#pragma once

#include <cstddef>

#include "core/model/problem.h"

namespace arctour {

// The problem without its arcs and its warm start.
inline Problem OutlineOf(const Problem& problem) {
  Problem outline;
  outline.node_count = problem.node_count;
  outline.stops = problem.stops;
  outline.start = problem.start;
  outline.end = problem.end;
  outline.open = problem.open;
  outline.labels = problem.labels;
  outline.label_offset = problem.label_offset;
  outline.coordinates = problem.coordinates;
  outline.places = problem.places;
  outline.metric = problem.metric;
  outline.attributes = problem.attributes;
  outline.network_name = problem.network_name;
  outline.u_turn_cost = problem.u_turn_cost;
  outline.kerb = problem.kerb;
  outline.any_start = problem.any_start;
  outline.rules = problem.rules;
  outline.clock_times = problem.clock_times;
  return outline;
}

// About how much memory the outline takes.
std::size_t OutlineBytes(const Problem& problem);

}  // namespace arctour
