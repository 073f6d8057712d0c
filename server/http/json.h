// Requests in Protobuf's JSON mapping, judged by the reader of JSON files; and errors as JSON.

#pragma once

#include <google/protobuf/message.h>

#include "absl/status/status.h"
#include "server/config/settings.h"
#include "server/http/form.h"

namespace arctour::http {

// An upper bound on the memory that `json`, its problem and that problem's message take together.
Bytes ParsedJsonSize(std::string_view json);

// InvalidArgument names the field. An unknown field is an error: it is most likely a typing slip.
absl::Status MergeJson(std::string_view json, google::protobuf::Message& request);
absl::Status MergeJson(std::string_view json, Options& options);
// The same for top-level fields given as text, as in a URL's query.
absl::Status MergeFields(const Fields& fields, google::protobuf::Message& request);

// Each is one line.
std::string Quoted(std::string_view text);
std::string ToJson(const absl::Status& error);
// The JSON `object`, which has a member, with one more: "notes".
std::string WithNotes(std::string object, const std::vector<std::string>& notes);

}  // namespace arctour::http
