// How a long computation asks whether to give up.

#pragma once

#include "absl/functional/function_ref.h"

namespace arctour {

using StopCheck = absl::FunctionRef<bool()>;

}  // namespace arctour
