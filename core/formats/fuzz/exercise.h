// Puts arbitrary bytes through the readers of one format, and what they accept through the writers.

#pragma once

#include <string>
#include <string_view>

#include "core/formats/input.h"

namespace arctour::formats {

// Reads `bytes` as a problem, as nodes and as coordinates; kAuto stands for the CSV formats and for
// telling formats apart. Returns the first promise that was broken, or nothing.
std::string Exercise(Format format, std::string_view bytes);

}  // namespace arctour::formats
