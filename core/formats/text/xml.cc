#include "core/formats/text/xml.h"

#include <expat.h>

#include <algorithm>
#include <exception>
#include <new>
#include <vector>

#include "core/formats/text/read_error.h"

namespace arctour::formats {
namespace {

constexpr std::size_t kDeepestNesting = 32;
// Expat holds an unfinished tag, and parses it again with every chunk.
constexpr std::uint64_t kLongestTag = 1 << 20;

std::string_view WithoutPrefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

class XmlParser {
 public:
  using OnBegin = absl::FunctionRef<void(const XmlTag&)>;
  using OnEnd = absl::FunctionRef<void(std::string_view, std::string_view)>;

  XmlParser(const ReadLimits& limits, OnBegin on_begin, OnEnd on_end)
      : expat_(XML_ParserCreate("UTF-8")), limits_(limits), on_begin_(on_begin), on_end_(on_end) {
    if (!expat_) throw std::bad_alloc();
    XML_SetUserData(expat_, this);
    XML_SetElementHandler(expat_, Guarded<&XmlParser::Begin>, Guarded<&XmlParser::End>);
    XML_SetCharacterDataHandler(expat_, Guarded<&XmlParser::Text>);
    XML_SetEntityDeclHandler(expat_,
                             [](void* self, auto...) { Guarded<&XmlParser::Entity>(self); });
  }
  XmlParser(const XmlParser&) = delete;
  ~XmlParser() { XML_ParserFree(expat_); }

  // An empty chunk is the end.
  void Feed(std::string_view chunk) {
    CheckLimit(line(), silent_bytes_, kLongestTag, "bytes or more in one tag");
    silent_bytes_ += chunk.size();
    if (XML_Parse(expat_, chunk.data(), static_cast<int>(chunk.size()), chunk.empty())) return;
    if (failure_) std::rethrow_exception(failure_);
    if (chunk.empty() && !open_.empty()) Fail(line(), "the file is cut short");
    Fail(line(), "this is not valid XML: ", XML_ErrorString(XML_GetErrorCode(expat_)));
  }

 private:
  // Expat 2.9 has a successor to this call, but the wheel runs on whichever Expat a system has.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  std::uint64_t line() const { return XML_GetCurrentLineNumber(expat_); }
#pragma GCC diagnostic pop

  // No exception may pass through Expat, which is C.
  template <auto Handler, typename... Arguments>
  static void Guarded(void* data, Arguments... arguments) {
    XmlParser& self = *static_cast<XmlParser*>(data);
    if (self.failure_) return;
    self.silent_bytes_ = 0;
    try {
      return (self.*Handler)(arguments...);
    } catch (ReadError& error) {
      error.line = self.line();
      self.failure_ = std::current_exception();
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    XML_StopParser(self.expat_, false);
  }

  void Begin(const char* name, const char** attributes) {
    if (open_.size() == kDeepestNesting) Fail(0, "the XML is nested too deeply");
    on_begin_({WithoutPrefix(name), open_.empty() ? std::string_view() : open_.back(), attributes});
    open_.emplace_back(WithoutPrefix(name));
    text_.clear();
  }

  void End(const char* /*name*/) {
    on_end_(open_.back(), text_);
    open_.pop_back();
    text_.clear();
  }

  void Text(const char* text, int size) {
    CheckLimit(0, text_.size() + size, limits_.max_line_bytes, "bytes or more for one value");
    text_.append(text, size);
  }

  void Entity() { Fail(0, "the XML declares entities, which is not supported"); }

  XML_Parser expat_;
  const ReadLimits& limits_;
  OnBegin on_begin_;
  OnEnd on_end_;
  std::vector<std::string> open_;  // The elements that have begun and not ended.
  std::string text_;
  std::uint64_t silent_bytes_ = 0;  // Fed since Expat last called back.
  std::exception_ptr failure_;
};

}  // namespace

std::optional<std::string_view> XmlTag::Find(std::string_view attribute) const {
  for (const char** pair = attributes; *pair; pair += 2) {
    if (WithoutPrefix(pair[0]) == attribute) return pair[1];
  }
  return std::nullopt;
}

void ParseXml(absl::FunctionRef<std::string()> next_chunk, const ReadLimits& limits,
              XmlParser::OnBegin on_begin, XmlParser::OnEnd on_end) {
  XmlParser parser(limits, on_begin, on_end);
  bool begun = false;
  for (std::string chunk; !(chunk = next_chunk()).empty();) {
    // XML allows no blanks before its declaration, but a pasted file has them.
    if (!begun) chunk.erase(0, chunk.find_first_not_of(" \t\n"));
    begun = begun || !chunk.empty();
    if (begun) parser.Feed(chunk);
  }
  parser.Feed({});
}

std::string_view XmlRootOf(std::string_view head) {
  while (true) {
    head.remove_prefix(std::min(head.find_first_not_of(" \t\n"), head.size()));
    if (head.size() < 2 || head[0] != '<') return {};
    if (head[1] != '?' && head[1] != '!')
      return WithoutPrefix(head.substr(1, head.find_first_of(" \t\n/>") - 1));
    const std::size_t bracket = head.starts_with("<!DOCTYPE") ? head.find_first_of("[>") : 0;
    const bool has_subset = bracket != std::string_view::npos && head[bracket] == '[';
    const std::string_view end = head.starts_with("<!--") ? "-->" : has_subset ? "]>" : ">";
    const std::size_t at = head.find(end);
    if (at == std::string_view::npos) return {};
    head.remove_prefix(at + end.size());
  }
}

}  // namespace arctour::formats
