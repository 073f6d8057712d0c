#include "server/api/response.h"

#include <google/protobuf/stubs/common.h>
#include <google/protobuf/util/json_util.h>

#include <tuple>

namespace arctour {

const grpc::Slice& Response::bytes() const {
  std::call_once(bytes_made_, [this] {
    bytes_ = grpc::Slice(message_->ByteSizeLong());
    std::ignore =
        message_->SerializeWithCachedSizesToArray(const_cast<std::uint8_t*>(bytes_.begin()));
  });
  return bytes_;
}

const std::string& Response::json() const {
  std::call_once(json_made_, [this] {
    google::protobuf::util::JsonPrintOptions options;
    // A cost of 0 is a cost.
#if GOOGLE_PROTOBUF_VERSION >= 5026000
    options.always_print_fields_with_no_presence = true;
#else
    options.always_print_primitive_fields = true;
#endif
    std::ignore = google::protobuf::util::MessageToJsonString(*message_, &json_, options);
  });
  return json_;
}

}  // namespace arctour
