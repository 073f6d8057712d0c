#include "server/http/loose_json.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"

namespace arctour::http {
namespace {

bool IsInWord(char c) { return absl::ascii_isalnum(c) || c == '_' || c == '$'; }

// The first character from `at` on that is no space, or 0.
char NextAfterSpaces(std::string_view text, std::size_t at) {
  at = text.find_first_not_of(" \t\r\n", at);
  return at == std::string_view::npos ? '\0' : text[at];
}

// Copies the string that opens at `at`, and returns where it ends.
std::size_t CopyString(std::string_view text, std::size_t at, std::string& json) {
  const char quote = text[at];
  json += '"';
  for (++at; at < text.size() && text[at] != quote; ++at) {
    const bool escaped = text[at] == '\\' && at + 1 < text.size();
    const char c = text[escaped ? ++at : at];
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppendFormat(&json, "\\u%04x", c);
      continue;
    }
    if (c == '"' || (escaped && c != '\'')) json += '\\';
    json += c;
  }
  if (at < text.size()) json += '"';
  return at + 1;
}

}  // namespace

std::string Tightened(std::string_view loose) {
  std::string json;
  json.reserve(loose.size());
  for (std::size_t at = 0; at < loose.size();) {
    const char c = loose[at];
    if (c == '"' || c == '\'') {
      at = CopyString(loose, at, json);
    } else if (IsInWord(c)) {
      const std::string_view word(&loose[at], std::find_if_not(&loose[at], loose.end(), IsInWord));
      at += word.size();
      const char* const quote = NextAfterSpaces(loose, at) == ':' ? "\"" : "";
      json.append(quote).append(word).append(quote);
    } else {
      ++at;
      const char next = c == ',' ? NextAfterSpaces(loose, at) : '\0';
      if (next != ']' && next != '}') json += c;
    }
  }
  return json;
}

}  // namespace arctour::http
