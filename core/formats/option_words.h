// The words for ReadOptions' choices, which the command line's flags and an upload's fields share.

#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/formats/input.h"

namespace arctour::formats {

template <typename Choice>
using Choices = std::vector<std::pair<std::string, Choice>>;

inline Choices<Format> FormatWords() {
  return {
      {"auto", Format::kAuto},    {"dimacs", Format::kDimacs},   {"tsplib", Format::kTsplib},
      {"arcs", Format::kArcList}, {"matrix", Format::kMatrix},   {"places", Format::kPlaces},
      {"json", Format::kJson},    {"graphml", Format::kGraphMl}, {"mtx", Format::kMatrixMarket}};
}

inline Choices<Kerb> KerbWords() { return {{"left", Kerb::kLeft}, {"right", Kerb::kRight}}; }

inline Choices<char> SeparatorWords() {
  return {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"pipe", '|'}, {"space", ' '}};
}

inline Choices<char> DecimalMarkWords() { return {{"point", '.'}, {"comma", ','}}; }

}  // namespace arctour::formats
