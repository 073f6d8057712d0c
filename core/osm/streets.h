// Cuts an extract's ways into segments, at junctions, at barriers, and where nodes are missing.

#pragma once

#include <cstdint>
#include <vector>

#include "core/network/contents.h"
#include "core/osm/extract.h"

namespace arctour::osm {

struct Streets {
  network::Draft draft;                      // With its text, segments, points and nodes.
  std::vector<std::uint32_t> first_segment;  // Of each way, and last the count of segments.
  // By junction. A barrier that blocks the way is a junction of its own for each segment.
  std::vector<Id> junction_ids;
  std::vector<float> delays;

  std::uint64_t cut_ways = 0;  // That have nodes which the file lacks.
  std::uint64_t blocking_barriers = 0;
  bool left_hand_traffic = false;  // Whether the roundabouts run clockwise.
};

Streets CutIntoSegments(const Extract& extract, network::Measure measure);

}  // namespace arctour::osm
