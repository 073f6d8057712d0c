// Protobuf's JSON mapping, within the memory budget.

#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "server/settings.h"

namespace google::protobuf {
class Message;
}

namespace arctour::http {

// An upper bound on the memory that `json`, its message and that message's encoding take together.
Bytes ParsedJsonSize(std::string_view json);

// InvalidArgument names the field. An unknown field is an error: it is most likely a typing slip.
absl::Status MergeJson(std::string_view json, google::protobuf::Message& message);
// The same for top-level fields given as text, as in a URL's query.
absl::Status MergeFields(const std::map<std::string, std::string>& fields,
                         google::protobuf::Message& message);

// Each is one line.
std::string ToJson(const google::protobuf::Message& message);
// With one more member, "notes".
std::string ToJson(const google::protobuf::Message& message, const std::vector<std::string>& notes);
std::string ToJson(const absl::Status& error);

}  // namespace arctour::http
