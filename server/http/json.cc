#include "server/http/json.h"

#include <algorithm>

#include "absl/functional/function_ref.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "core/formats/json/request.h"
#include "core/formats/read.h"
#include "core/formats/text/read_error.h"
#include "proto/convert.h"
#include "server/http/loose_json.h"

namespace arctour::http {
namespace {

using formats::JsonRule;
using formats::JsonValue;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Arrays grow by doubling, and each is copied into its message.
constexpr Bytes kPerByte = 2, kPerValue = 32, kPerQuote = 48, kPerObject = 400;
// The server's own limits are checked later, with a message that names their flags.
constexpr ReadLimits kNoLimits = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};

absl::Status Read(std::string_view json, const char* name, std::string_view type,
                  std::vector<JsonRule> members) {
  ReadOptions options;
  options.limits.max_bytes = json.size();  // The reader would unpack gzip, outside the budget.
  absl::Status status =
      ReadJson(Input::Bytes(json, name), options, formats::Object("", std::move(members)));
  if (!absl::IsInvalidArgument(status)) return status;
  return absl::InvalidArgumentError(
      absl::StrCat("the request is no ", std::string(type), " in JSON: ", status.message()));
}

// The kinds of field that a request has beside its problem and its options.
void Set(Message& request, const FieldDescriptor* field, const JsonValue& value) {
  const google::protobuf::Reflection& reflection = *request.GetReflection();
  if (const auto* choices = field->enum_type()) {
    const auto* named = choices->FindValueByName(value.ToText());
    const bool is_number = value.ToText().find_first_not_of("0123456789") == std::string::npos;
    if (!named && !is_number)
      formats::Fail(0, formats::Quote(value.text), " is no ", choices->name());
    reflection.SetEnumValue(&request, field, named ? named->number() : value.ToWhole(INT32_MAX));
  } else if (field->type() == FieldDescriptor::TYPE_BOOL) {
    reflection.SetBool(&request, field, value.ToBool());
  } else if (field->type() == FieldDescriptor::TYPE_UINT32) {
    reflection.SetUInt32(&request, field, value.ToWhole(UINT32_MAX));
  } else if (field->type() == FieldDescriptor::TYPE_STRING) {
    reflection.SetString(&request, field, value.ToText());
  } else {
    formats::Fail(0, "this field cannot be given as JSON");
  }
}

absl::Status ReadRequest(std::string_view json, const char* name, Message& request) {
  Problem problem;
  Options options;
  std::vector<JsonRule> members;
  for (int i = 0; i < request.GetDescriptor()->field_count(); ++i) {
    const FieldDescriptor* const field = request.GetDescriptor()->field(i);
    const std::string key(field->name());
    const auto part = [&, field] {
      return request.GetReflection()->MutableMessage(&request, field);
    };
    if (field->message_type() == v1::Problem::descriptor()) {
      members.push_back(formats::Object(key, formats::ProblemRules(problem, kNoLimits)));
      members.back().on_end = [&, part] {
        *static_cast<v1::Problem*>(part()) = ToProto(std::move(problem));
      };
    } else if (field->message_type() == v1::Options::descriptor()) {
      members.push_back(formats::Object(key, formats::OptionsRules(options)));
      members.back().on_end = [&, part] { *static_cast<v1::Options*>(part()) = ToProto(options); };
    } else {
      members.push_back(
          formats::Value(key, [&, field](const JsonValue& value) { Set(request, field, value); }));
    }
  }
  return Read(json, name, request.GetTypeName(), std::move(members));
}

// Only a text that is no JSON as it stands is copied and read again.
absl::Status ReadLoosely(std::string_view text,
                         absl::FunctionRef<absl::Status(std::string_view)> read) {
  const absl::Status status = read(text);
  return absl::StrContains(status.message(), "not valid JSON") ? read(Tightened(text)) : status;
}

}  // namespace

std::string Quoted(std::string_view text) {
  std::string json;
  formats::AppendJsonString(json, text);
  return json;
}

Bytes ParsedJsonSize(std::string_view json) {
  return kPerByte * json.size() + kPerValue * std::ranges::count(json, ',') +
         kPerQuote * std::ranges::count(json, '"') + kPerObject * std::ranges::count(json, '{');
}

absl::Status MergeJson(std::string_view json, Message& request) {
  return ReadLoosely(json, [&](auto text) { return ReadRequest(text, "body", request); });
}

absl::Status MergeJson(std::string_view json, Options& options) {
  return ReadLoosely(json, [&](auto text) {
    return Read(text, "options", "arctour.v1.Options", formats::OptionsRules(options));
  });
}

absl::Status MergeFields(const Fields& fields, Message& request) {
  std::string json;
  for (const auto& [name, value] : fields) {
    absl::StrAppend(&json, json.empty() ? "{" : ",", Quoted(name), ":", Quoted(value));
  }
  return fields.empty() ? absl::OkStatus() : ReadRequest(json + "}", "URL", request);
}

std::string ToJson(const absl::Status& error) {
  return absl::StrCat(R"({"code":)", error.raw_code(), R"(,"message":)",
                      Quoted(std::string(error.message())), R"(,"status":")",
                      absl::StatusCodeToString(error.code()), "\"}");
}

std::string WithNotes(std::string object, const std::vector<std::string>& notes) {
  object.replace(object.size() - 1, 1, R"(,"notes":[)");
  for (const std::string& note : notes) object += (object.ends_with('[') ? "" : ",") + Quoted(note);
  return object + "]}";
}

}  // namespace arctour::http
