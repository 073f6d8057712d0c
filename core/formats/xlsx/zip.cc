#include "core/formats/xlsx/zip.h"

#include <zip.h>

#include "core/formats/text/read_error.h"

namespace arctour::formats {
namespace {

constexpr std::size_t kUnzipBytes = 1 << 16;

}  // namespace

Zip::Zip(ByteStream& bytes, const ReadLimits& limits)
    : limits_(limits), archive_(nullptr, zip_discard) {
  std::string chunk(kUnzipBytes, '\0');
  while (const std::size_t count = bytes.Read(chunk.data(), chunk.size()))
    packed_.append(chunk, 0, count);
  zip_source_t* source = zip_source_buffer_create(packed_.data(), packed_.size(), 0, nullptr);
  if (!source) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  Fail(0, "this workbook or zip archive is damaged, or cut short");
}

bool Zip::Has(const std::string& member) const {
  return zip_name_locate(archive_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Zip::Parse(const std::string& member, absl::FunctionRef<void(const XmlTag&)> on_begin,
                absl::FunctionRef<void(std::string_view, std::string_view)> on_end) {
  const auto check = [&](std::uint64_t more) {
    CheckLimit(0, std::max(more, unpacked_bytes_ + more), limits_.max_bytes,
               "bytes or more once unpacked");
  };
  const auto damaged = [&](const char* cause) {
    Fail(0, "the workbook is damaged: ", Quote(member), ": ", Lower(cause));
  };
  // The size that the directory states spares the wait, but it may be a lie.
  if (zip_stat_t facts; zip_stat(archive_.get(), member.c_str(), ZIP_FL_NOCASE, &facts) == 0)
    check(facts.size);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), member.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) damaged(zip_strerror(archive_.get()));
  const auto next_chunk = [&] {
    std::string chunk(kUnzipBytes, '\0');
    const zip_int64_t count = zip_fread(file.get(), chunk.data(), chunk.size());
    if (count < 0) damaged(zip_file_strerror(file.get()));
    check(count);
    unpacked_bytes_ += count;
    chunk.resize(count);
    return chunk;
  };
  try {
    ParseXml(next_chunk, limits_, on_begin, on_end);
  } catch (ReadError& error) {
    error.line = 0;
    throw;
  }
}

}  // namespace arctour::formats
