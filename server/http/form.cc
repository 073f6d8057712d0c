#include "server/http/form.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

namespace arctour::http {
namespace {

constexpr std::size_t kMostParts = 64, kLargestPartHead = 4096;

// Removes and returns what comes before `separator`, or all if there is none.
std::string_view TakeUntil(std::string_view& text, std::string_view separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), taken.size() + separator.size()));
  return taken;
}

// Of `form-data; name="a"; filename="b;c"`. A quote within a value comes as %22.
std::string Parameter(std::string_view header, const char* wanted) {
  TakeUntil(header, ";");
  while (!header.empty()) {
    const std::string name(TakeUntil(header, "="));
    const bool quoted = header.starts_with('"');
    if (quoted) header.remove_prefix(1);
    const std::string_view value = TakeUntil(header, quoted ? "\"" : ";");
    if (absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(name), wanted)) return std::string(value);
    if (quoted) TakeUntil(header, ";");
  }
  return "";
}

std::string_view DispositionOf(std::string_view head) {
  while (!head.empty()) {
    const std::string_view line = TakeUntil(head, "\r\n");
    if (absl::StartsWithIgnoreCase({line.data(), line.size()}, "Content-Disposition:")) return line;
  }
  return {};
}

}  // namespace

std::string Unescape(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      plain += static_cast<char>(byte);
      i += 2;
    } else {
      plain += text[i] == '+' ? ' ' : text[i];
    }
  }
  return plain;
}

Fields ParseQuery(std::string_view query) {
  Fields values;
  while (!query.empty()) {
    std::string_view pair = TakeUntil(query, "&");
    const std::string name = Unescape(TakeUntil(pair, "="));
    if (!name.empty()) values.emplace(name, Unescape(pair));
  }
  return values;
}

absl::StatusOr<Form> ParseForm(const std::string& content_type, std::string_view body) {
  const std::string boundary = Parameter(content_type, "boundary");
  if (!absl::StartsWithIgnoreCase(content_type, "multipart/form-data") || boundary.empty()) {
    return absl::InvalidArgumentError(
        "an upload is multipart/form-data, as from curl -F file=@roads.csv");
  }
  Form form;
  TakeUntil(body, "--" + boundary);
  while (!body.starts_with("--")) {
    std::string_view part = TakeUntil(body, "\r\n--" + boundary);
    const std::string_view head = TakeUntil(part, "\r\n\r\n");
    const std::string name = Parameter(DispositionOf(head), "name");
    if (body.empty() || name.empty() || head.size() > kLargestPartHead ||
        form.size() == kMostParts) {
      return absl::InvalidArgumentError(
          absl::StrCat("part ", form.size() + 1, " of the form is malformed or cut short"));
    }
    if (!form.emplace(name, FormPart{part, Parameter(DispositionOf(head), "filename")}).second) {
      return absl::InvalidArgumentError(absl::StrCat("the form has \"", name, "\" twice"));
    }
  }
  return form;
}

}  // namespace arctour::http
