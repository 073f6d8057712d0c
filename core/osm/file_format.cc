#include <zlib.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <system_error>

#include "core/osm/reader.h"

namespace arctour::osm {

std::optional<std::string> FormatOf(const std::string& path) {
  std::error_code ignored;
  gzFile file =
      std::filesystem::is_regular_file(path, ignored) ? gzopen(path.c_str(), "rbe") : nullptr;
  if (file != nullptr) {
    std::string start(1024, 0);
    start.resize(std::max(0, gzread(file, start.data(), start.size())));
    const bool plain = gzdirect(file) != 0;
    gzclose(file);
    if (plain && start.find("\n\tOSMHeader") == 4) return "pbf";
    const std::size_t root = start.find("<osm");
    if (root != std::string::npos && start.find('<') < 8 && !std::isalpha(start[root + 4] & 0xff)) {
      return plain ? "osm" : "osm.gz";
    }
  }
  for (std::string ending : {"pbf", "osm", "osm.gz", "osm.bz2"}) {
    if (path.ends_with("." + ending)) return ending;
  }
  return std::nullopt;
}

}  // namespace arctour::osm
