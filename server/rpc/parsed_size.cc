#include "server/rpc/parsed_size.h"

#include <google/protobuf/wire_format_lite.h>

#include <cstdint>

namespace arctour {
namespace {

using google::protobuf::FieldDescriptor;
using Wire = google::protobuf::internal::WireFormatLite;

// A string's header and its pointer, a small message, or the record of an unknown field.
constexpr Bytes kPerObject = 64;
// An array that grows is briefly there twice, as is one that is converted.
constexpr Bytes kCopies = 2;

// For each byte of a length-delimited field. A one-byte varint becomes a 4- or 8-byte number.
Bytes Growth(const FieldDescriptor* field) {
  if (field == nullptr || !field->is_packable()) return 1;
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return 1;
    case FieldDescriptor::CPPTYPE_INT64:
    case FieldDescriptor::CPPTYPE_UINT64:
      return 8;
    default:
      return 4;
  }
}

}  // namespace

std::optional<Bytes> ParsedSize(const google::protobuf::Descriptor& type,
                                google::protobuf::io::CodedInputStream& input) {
  Bytes total = 0;
  while (const std::uint32_t tag = input.ReadTag()) {
    const FieldDescriptor* field = type.FindFieldByNumber(Wire::GetTagFieldNumber(tag));
    const Wire::WireType wire_type = Wire::GetTagWireType(tag);
    if (wire_type != Wire::WIRETYPE_LENGTH_DELIMITED) {
      // proto3 has no groups.
      if (wire_type == Wire::WIRETYPE_START_GROUP || !Wire::SkipField(&input, tag)) {
        return std::nullopt;
      }
      total += kCopies * 16;
      continue;
    }
    int length = 0;
    if (!input.ReadVarintSizeAsInt(&length)) return std::nullopt;
    total += kCopies * kPerObject;
    if (field != nullptr && field->message_type() != nullptr) {
      const auto [limit, depth_left] = input.IncrementRecursionDepthAndPushLimit(length);
      const auto inner = depth_left < 0 ? std::nullopt : ParsedSize(*field->message_type(), input);
      if (!inner || !input.DecrementRecursionDepthAndPopLimit(limit)) return std::nullopt;
      total += *inner;
    } else {
      if (!input.Skip(length)) return std::nullopt;
      total += kCopies * Growth(field) * length;
    }
  }
  if (!input.ConsumedEntireMessage()) return std::nullopt;
  return total;
}

}  // namespace arctour
