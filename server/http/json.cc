#include "server/http/json.h"

#include <google/protobuf/message.h>
#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace arctour::http {
namespace {

// Protobuf goes from JSON to a message by way of the encoding, and arrays grow by doubling.
constexpr Bytes kPerByte = 3, kPerValue = 32, kPerQuote = 32;
constexpr std::size_t kLongestCause = 500;  // Protobuf quotes a bad value whole.

// Bytes that are not UTF-8 are replaced.
std::string Dump(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace

Bytes ParsedJsonSize(std::string_view json) {
  return kPerByte * json.size() + kPerValue * std::ranges::count(json, ',') +
         kPerQuote * std::ranges::count(json, '"');
}

absl::Status MergeJson(std::string_view json, google::protobuf::Message& message) {
  const std::unique_ptr<google::protobuf::Message> parsed(message.New());
  const bool is_first = message.ByteSizeLong() == 0;
  const auto status = google::protobuf::util::JsonStringToMessage(
      {json.data(), json.size()}, is_first ? &message : parsed.get());
  if (!status.ok()) {
    const std::string cause = status.message().ToString().substr(0, kLongestCause);
    return absl::InvalidArgumentError(
        absl::StrCat("the request is no ", message.GetTypeName(),
                     " in JSON: ", absl::StripAsciiWhitespace(cause)));
  }
  message.MergeFrom(*parsed);
  return absl::OkStatus();
}

absl::Status MergeFields(const std::map<std::string, std::string>& fields,
                         google::protobuf::Message& message) {
  return fields.empty() ? absl::OkStatus() : MergeJson(Dump(fields), message);
}

std::string ToJson(const google::protobuf::Message& message) {
  google::protobuf::util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;  // A cost of 0 is a cost.
  std::string json;
  google::protobuf::util::MessageToJsonString(message, &json, options);
  return json;
}

std::string ToJson(const google::protobuf::Message& message,
                   const std::vector<std::string>& notes) {
  nlohmann::json object = nlohmann::json::parse(ToJson(message));
  object["notes"] = notes;
  return Dump(object);
}

std::string ToJson(const absl::Status& error) {
  return Dump({{"code", error.raw_code()},
               {"status", absl::StatusCodeToString(error.code())},
               {"message", std::string(error.message())}});
}

}  // namespace arctour::http
