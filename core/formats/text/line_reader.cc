#include "core/formats/text/line_reader.h"

#include <algorithm>

#include "core/formats/text/read_error.h"

namespace arctour::formats {
namespace {

// Small enough to stay in the cache between being read and being parsed.
constexpr std::size_t kReadBytes = 1 << 16;

}  // namespace

LineReader::LineReader(OpenInput input, const ReadOptions& options)
    : stream_(AsText(std::move(input), options.encoding)),
      max_line_bytes_(options.limits.max_line_bytes) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (Peek(kByteOrderMark.size()).starts_with(kByteOrderMark)) begin_ += kByteOrderMark.size();
}

std::string_view LineReader::NextChunk() {
  const std::string_view chunk = Peek(1);
  begin_ = end_;
  number_ += std::ranges::count(chunk, '\n');
  return chunk;
}

std::string_view LineReader::Peek(std::size_t size) {
  while (end_ - begin_ < size && Refill()) {
  }
  return {buffer_.data() + begin_, end_ - begin_};
}

std::size_t LineReader::Plausible(std::uint64_t count, std::uint64_t bytes_each) const {
  constexpr std::uint64_t kUnknownSize = 1 << 27;
  return std::min(count, stream_->size().value_or(kUnknownSize) / bytes_each);
}

bool LineReader::NextAfterRefill(std::string_view& line) {
  std::size_t length = end_ - begin_;
  bool ended = false;
  while (!ended && Refill()) {
    const std::size_t stop = std::string_view(buffer_.data(), end_).find('\n', length);
    ended = stop != std::string_view::npos;
    length = ended ? stop : end_;
    CheckLimit(number_ + 1, length, max_line_bytes_, "bytes or more in one line");
  }
  if (!ended && length == 0) return false;
  line = {buffer_.data() + begin_, length};
  begin_ += length + ended;
  unterminated_ = !ended;
  ++number_;
  return true;
}

// Moves what is left to the front of the buffer, and reads on behind it.
bool LineReader::Refill() {
  if (begin_ > 0) std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= begin_;
  begin_ = 0;
  if (buffer_.size() < end_ + kReadBytes / 2) buffer_.resize(2 * end_ + kReadBytes);
  char* const fresh = buffer_.data() + end_;
  std::size_t count = 0;
  try {
    count = stream_->Read(fresh, std::min(kReadBytes, buffer_.size() - end_));
  } catch (ReadError& error) {
    error.line = 1 + number_ + std::count(buffer_.data(), fresh, '\n');
    throw;
  }
  end_ += UnifyLineEnds(fresh, count);
  return count > 0;
}

std::size_t LineReader::UnifyLineEnds(char* text, std::size_t size) {
  if (!after_return_ && !std::memchr(text, '\r', size)) return size;
  std::size_t kept = 0;
  bool after_return = after_return_;
  for (const char c : std::string_view(text, size)) {
    text[kept] = c == '\r' ? '\n' : c;
    kept += !(after_return && c == '\n');
    after_return = c == '\r';
  }
  after_return_ = after_return;
  return kept;
}

std::vector<std::string_view> FirstLines(std::string_view text, std::size_t count) {
  std::vector<std::string_view> lines;
  while (!text.empty() && lines.size() < count) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    const std::string_view line = Trim(text.substr(0, length));
    if (!line.empty()) lines.push_back(line);
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return lines;
}

std::string_view DecodeLine(std::string_view line, std::uint64_t number, std::string& storage) {
  if (IsUtf8(line)) return line;
  if (IsOtherCodePage(line)) {
    Fail(number,
         "the text is not UTF-8, and does not look like Windows-1252: name its encoding with "
         "--encoding, such as cp1251, gbk, cp932 or cp1252");
  }
  storage = ToUtf8(line);
  return storage;
}

}  // namespace arctour::formats
