// Users' text inside SVG and GPX.

#pragma once

#include <string>
#include <string_view>

#include "absl/strings/str_replace.h"
#include "core/formats/text/text.h"

namespace arctour::formats {

// For an element's content, and not for an attribute.
inline std::string XmlText(std::string_view text) {
  return absl::StrReplaceAll(
      Printable(text),
      {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\uFFFE", "\uFFFD"}, {"\uFFFF", "\uFFFD"}});
}

}  // namespace arctour::formats
