// What the places of a table are called.

#pragma once

#include <string>
#include <vector>

#include "core/formats/table/table.h"
#include "core/model/problem.h"

namespace arctour::formats {

// The column that is likeliest to name them, by the header alone.
Column FindNameColumn(const SampleRow& header);

// Takes the column that names the places out of `attributes`: the likeliest one that tells them
// apart. If none does, the likeliest is made to. Empty if no column is likely.
std::vector<std::string> TakeNames(Attributes& attributes, Table& table);

}  // namespace arctour::formats
