// The two ways in which a browser or curl sends named values.

#pragma once

#include <map>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace arctour::http {

using Fields = std::multimap<std::string, std::string>;

// "x%20y" and "x+y" are both "x y".
std::string Unescape(std::string_view text);
// "a=1&b=x%20y".
Fields ParseQuery(std::string_view query);

struct FormPart {
  std::string_view bytes;  // Within the body.
  std::string file_name;   // Empty for a plain value.
};
using Form = std::map<std::string, FormPart>;

// multipart/form-data, as in RFC 7578.
absl::StatusOr<Form> ParseForm(const std::string& content_type, std::string_view body);

}  // namespace arctour::http
