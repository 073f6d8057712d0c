#include "core/network/prepared_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "absl/functional/function_ref.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace arctour::network {
namespace {

static_assert(std::endian::native == std::endian::little);
static_assert(sizeof(Summary) == 48 && sizeof(Segment) == 40 && sizeof(Branch) == 20 &&
              sizeof(Link) == 16 && sizeof(Row) == 12);

using Magic = std::array<char, 8>;
constexpr Magic kMagic = {'\x89', 'A', 'R', 'C', 'N', 'E', 'T', '\n'};
constexpr std::uint64_t kFileVersion = 1;
constexpr std::size_t kAlignment = 8;

struct FileHeader {
  Magic magic = kMagic;
  std::uint64_t version = kFileVersion;
  std::uint64_t bytes = 0;     // Of the whole file.
  std::uint64_t checksum = 0;  // XXH3 of all that follows the header.
};

std::size_t PaddingAfter(std::size_t bytes) { return -bytes % kAlignment; }

// Gives all that follows the header, piece by piece.
void ForEachPiece(const Contents& contents,
                  absl::FunctionRef<void(const void*, std::size_t)> take) {
  Contents::Zip(
      [&](const auto& array) {
        const std::uint64_t bytes = array.size_bytes(), zeros = 0;
        take(&bytes, sizeof bytes);
        if (bytes > 0) take(array.data(), bytes);
        take(&zeros, PaddingAfter(bytes));
      },
      contents);
}

// False unless the arrays fill the bytes exactly.
bool FindArrays(std::span<const char> rest, Contents& contents) {
  bool fits = true;
  Contents::Zip(
      [&]<typename T>(std::span<const T>& array) {
        std::uint64_t bytes = 0;
        fits = fits && rest.size() >= sizeof bytes;
        if (!fits) return;
        std::memcpy(&bytes, rest.data(), sizeof bytes);
        rest = rest.subspan(sizeof bytes);
        fits = bytes <= rest.size() && bytes + PaddingAfter(bytes) <= rest.size();
        if (!fits) return;
        array = {reinterpret_cast<const T*>(rest.data()), bytes / sizeof(T)};
        rest = rest.subspan(bytes + PaddingAfter(bytes));
      },
      contents);
  return fits && rest.empty() && contents.summaries.size() == 1 && !contents.text.empty() &&
         contents.text.back() == 0 && !contents.first_arm.empty();
}

std::string LastError() { return absl::AsciiStrToLower(std::generic_category().message(errno)); }

class DraftStorage : public Storage {
 public:
  explicit DraftStorage(Draft from) : draft(std::move(from)) {}
  const Draft draft;
};

// A file's bytes, copied or mapped.
class FileStorage : public Storage {
 public:
  explicit FileStorage(std::string path) : path_(std::move(path)) {}
  FileStorage(const FileStorage&) = delete;
  ~FileStorage() override {
    if (memory_ != MAP_FAILED) munmap(memory_, size());
    if (file_ >= 0) close(file_);
  }

  // Opens the file, and reads as much of a header as it has.
  absl::Status Open(FileHeader& header) {
    file_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file_ < 0 || fstat(file_, &opened_) != 0 || pread(file_, &header, sizeof header, 0) < 0) {
      return absl::NotFoundError(absl::StrCat("cannot read ", path_, ": ", LastError()));
    }
    return absl::OkStatus();
  }

  absl::Status Load(bool copy) {
    memory_ =
        copy ? mmap(nullptr, size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
             : mmap(nullptr, size(), PROT_READ, MAP_SHARED | MAP_POPULATE, file_, 0);
    if (memory_ == MAP_FAILED) {
      return absl::ResourceExhaustedError(absl::StrCat("cannot load ", path_, ": ", LastError()));
    }
    if (!copy) return Check();
    madvise(memory_, size(), MADV_HUGEPAGE);
    // If the file shrinks meanwhile, the checksum fails.
    for (std::size_t done = 0; done < size();) {
      const ssize_t more = read(file_, static_cast<char*>(memory_) + done, size() - done);
      if (more == 0) break;
      if (more > 0) {
        done += more;
      } else if (errno != EINTR) {
        return absl::NotFoundError(absl::StrCat("cannot read ", path_, ": ", LastError()));
      }
    }
    close(std::exchange(file_, -1));
    return absl::OkStatus();
  }

  absl::Status Check() const override {
    struct stat now{};
    if (file_ < 0 || (fstat(file_, &now) == 0 && now.st_size == opened_.st_size &&
                      now.st_mtim.tv_sec == opened_.st_mtim.tv_sec &&
                      now.st_mtim.tv_nsec == opened_.st_mtim.tv_nsec)) {
      return absl::OkStatus();
    }
    return absl::UnavailableError(
        "the network's file was changed while in use. Replace it by renaming another over it");
  }

  std::size_t size() const { return opened_.st_size; }
  std::span<const char> bytes() const { return {static_cast<const char*>(memory_), size()}; }

 private:
  std::string path_;
  int file_ = -1;  // Stays open while the file is mapped.
  struct stat opened_{};
  void* memory_ = MAP_FAILED;
};

}  // namespace

bool IsPreparedFile(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  Magic start{};
  std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  // One damaged byte, or an early end, should not make it pass for an arc list.
  const auto half = static_cast<std::ptrdiff_t>(start.size() / 2);
  return std::equal(start.begin(), start.begin() + half, kMagic.begin()) ||
         std::equal(start.begin() + half - 1, start.end(), kMagic.begin() + half - 1);
}

absl::StatusOr<std::unique_ptr<const Contents>> ReadPreparedFile(const std::string& path,
                                                                 std::uint64_t most_copied_bytes) {
  const auto refuse = [&](const auto&... cause) {
    return absl::InvalidArgumentError(absl::StrCat(path, cause...));
  };
  constexpr const char* kAdvice = ". Copy it again, or prepare it again";
  auto file = std::make_unique<FileStorage>(path);
  FileHeader header = {.magic = {}};
  if (absl::Status status = file->Open(header); !status.ok()) return status;
  if (header.magic != kMagic) return refuse(" is not a prepared network, or its start is damaged");
  if (file->size() < sizeof header) return refuse(" is cut off within its header", kAdvice);
  if (header.version != kFileVersion) {
    return refuse(" is damaged, or from a later arctour: it has version ", header.version,
                  ", and this one reads version ", kFileVersion);
  }
  if (file->size() != header.bytes) {
    return refuse(file->size() < header.bytes ? " is cut off or damaged" : " is damaged",
                  ": it has ", file->size(), " bytes, and should have ", header.bytes, kAdvice);
  }
  if (absl::Status status = file->Load(header.bytes <= most_copied_bytes); !status.ok()) {
    return status;
  }
  const std::span<const char> body = file->bytes().subspan(sizeof header);
  if (XXH3_64bits(body.data(), body.size()) != header.checksum) {
    return refuse(" is damaged: its checksum does not match", kAdvice);
  }
  auto contents = std::make_unique<Contents>();
  if (!FindArrays(body, *contents)) return refuse(" is damaged: its parts do not fit", kAdvice);
  contents->storage = std::move(file);
  contents->bytes = header.bytes;
  contents->checksum = header.checksum;
  return contents;
}

absl::Status WritePreparedFile(const Contents& contents, const std::string& path) {
  if (absl::Status status = contents.storage->Check(); !status.ok()) return status;
  // A device or a pipe is written to, and never replaced.
  std::error_code ignored;
  const bool direct = std::filesystem::is_other(std::filesystem::status(path, ignored));
  static std::atomic<unsigned> saves = 0;
  const std::string partial =
      direct ? path : absl::StrCat(path, ".", getpid(), "-", saves++, ".part");
  std::FILE* file = std::fopen(partial.c_str(), "wbe");
  if (file == nullptr) {
    return absl::NotFoundError(absl::StrCat("cannot write ", path, ": ", LastError()));
  }
  bool good = true;
  const auto write = [&](const void* data, std::size_t bytes) {
    good = good && std::fwrite(data, 1, bytes, file) == bytes;
  };
  const FileHeader header = {.bytes = contents.bytes, .checksum = contents.checksum};
  write(&header, sizeof header);
  ForEachPiece(contents, write);
  good = std::fclose(file) == 0 && good;
  if (good && (direct || std::rename(partial.c_str(), path.c_str()) == 0)) return absl::OkStatus();
  const absl::Status failure =
      absl::Status(good ? absl::StatusCode::kNotFound : absl::StatusCode::kDataLoss,
                   absl::StrCat("cannot write ", path, ": ", LastError()));
  if (!direct) std::filesystem::remove(partial, ignored);
  return failure;
}

std::unique_ptr<const Contents> ContentsOf(Draft draft) {
  auto storage = std::make_unique<DraftStorage>(std::move(draft));
  auto contents = std::make_unique<Contents>();
  Contents::Zip([](auto& view, const auto& array) { view = array; }, *contents, storage->draft);
  contents->storage = std::move(storage);
  contents->bytes = sizeof(FileHeader);
  XXH3_state_t hash;
  XXH3_64bits_reset(&hash);
  ForEachPiece(*contents, [&](const void* data, std::size_t bytes) {
    XXH3_64bits_update(&hash, data, bytes);
    contents->bytes += bytes;
  });
  contents->checksum = XXH3_64bits_digest(&hash);
  return contents;
}

}  // namespace arctour::network
