// Takes the place of reader.cc in a build without libosmium.

#include "core/osm/reader.h"

namespace arctour::osm {

absl::Status ReadObjects(const std::string& path, const std::string& /*format*/,
                         Listener& /*listener*/) {
  return absl::UnimplementedError(
      path +
      " is an OpenStreetMap file, and this program was built with ARCTOUR_BUILD_OSM_READER=OFF. "
      "Run `arctour prepare` on it with another build, and give the prepared file");
}

}  // namespace arctour::osm
