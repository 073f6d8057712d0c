// The prepared file: a header, the size of each array, and the arrays. docs/networks.md has the
// layout.

#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "core/network/contents.h"

namespace arctour::network {

// A larger file is mapped, which starts sooner and is shared between processes. A copy is safe from
// whatever is done to the file.
inline constexpr std::uint64_t kMostCopiedBytes = 256 << 20;

// Whether the file begins as a prepared one does, however it goes on.
bool IsPreparedFile(const std::string& path);

absl::StatusOr<std::unique_ptr<const Contents>> ReadPreparedFile(
    const std::string& path, std::uint64_t most_copied_bytes = kMostCopiedBytes);

absl::Status WritePreparedFile(const Contents& contents, const std::string& path);

// What reading the draft's file would give.
std::unique_ptr<const Contents> ContentsOf(Draft draft);

}  // namespace arctour::network
