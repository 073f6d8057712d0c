// Protobuf's own parser takes more than JSON, and so callers' bodies may have single quotes, bare
// keys, trailing commas, and control characters within strings.

#pragma once

#include <string>
#include <string_view>

namespace arctour::http {

// The same text with those put right. Any other fault stays.
std::string Tightened(std::string_view loose);

}  // namespace arctour::http
