// From turn restrictions, which name ways and nodes, to sequences of lanes.

#pragma once

#include <cstdint>

#include "core/network/turns.h"
#include "core/osm/extract.h"
#include "core/osm/streets.h"

namespace arctour::osm {

// Adds the bans and mandates. Returns how many restrictions describe nothing that could be driven,
// since a member is missing or closed, or the members do not join up.
std::uint64_t AddRestrictions(const Extract& extract, const Streets& streets,
                              network::TurnRules& rules);

}  // namespace arctour::osm
