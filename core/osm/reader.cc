#include "core/osm/reader.h"

#include <filesystem>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/reader.hpp>
#include <osmium/io/xml_input.hpp>
#include <osmium/osm.hpp>
#include <system_error>
#include <vector>

namespace arctour::osm {
namespace {

// One thread unpacks blocks as fast as the listener takes them.
constexpr int kUnpackingThreads = 1;

class Relay {
 public:
  explicit Relay(Listener& listener) : listener_(listener) {}

  void Pass(const osmium::OSMObject& object) {
    if (!object.visible()) return;
    tags_.pairs.clear();
    for (const osmium::Tag& tag : object.tags()) tags_.pairs.emplace_back(tag.key(), tag.value());
    if (object.type() == osmium::item_type::node) {
      const osmium::Location at = static_cast<const osmium::Node&>(object).location();
      if (at.valid()) listener_.OnNode(object.id(), {at.x(), at.y()}, tags_);
    } else if (object.type() == osmium::item_type::way) {
      nodes_.clear();
      for (const osmium::NodeRef& node : static_cast<const osmium::Way&>(object).nodes()) {
        nodes_.push_back(node.ref());
      }
      listener_.OnWay(object.id(), nodes_, tags_);
    } else if (object.type() == osmium::item_type::relation) {
      members_.clear();
      for (const auto& member : static_cast<const osmium::Relation&>(object).members()) {
        if (member.type() == osmium::item_type::relation) continue;
        members_.push_back({member.type() == osmium::item_type::way, member.ref(), member.role()});
      }
      listener_.OnRelation(members_, tags_);
    }
  }

 private:
  Listener& listener_;
  Tags tags_;
  std::vector<Id> nodes_;
  std::vector<Member> members_;
};

}  // namespace

absl::Status ReadObjects(const std::string& path, const std::string& format, Listener& listener) {
  if (format == "osm.bz2") {
    return absl::InvalidArgumentError(path + " is packed with bzip2. Unpack it with bunzip2 first");
  }
  try {
    osmium::thread::Pool pool(kUnpackingThreads);
    // libosmium would download a name that begins like a URL.
    const osmium::io::File file(std::filesystem::absolute(path), format);
    osmium::io::Reader reader(file, pool, osmium::osm_entity_bits::nwr, osmium::io::read_meta::no);
    Relay relay(listener);
    while (const osmium::memory::Buffer buffer = reader.read()) {
      for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) relay.Pass(object);
      if (reader.file_size() > 0) listener.OnProgress(1.0 * reader.offset() / reader.file_size());
    }
    reader.close();
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError(path + " is too large for the memory at hand");
  } catch (const std::system_error& error) {
    std::string cause = error.code().message();
    cause.front() = static_cast<char>(std::tolower(cause.front()));
    return absl::NotFoundError("cannot read " + path + ": " + cause);
  } catch (const std::exception& error) {
    return absl::InvalidArgumentError(
        path + " is damaged, cut off or no OpenStreetMap file: " + error.what());
  }
  return absl::OkStatus();
}

}  // namespace arctour::osm
