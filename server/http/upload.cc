#include "server/http/upload.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "arctour/v1/jobs.pb.h"
#include "core/formats/option_words.h"
#include "core/formats/read.h"
#include "core/formats/route_input.h"
#include "proto/convert.h"
#include "server/http/json.h"

namespace arctour::http {
namespace {

// Memory for each unit of a reader's limits, with room for growing arrays and the encoding.
constexpr Bytes kPerArc = 64, kPerNode = 256, kPerUnpackedByte = 4;
constexpr Bytes kLeastAllowance = 4 * kMiB;
constexpr Bytes kPerByteAsJson = 12;  // A message that is sent back, and two copies of its JSON.

using Setter = std::function<bool(const std::string&)>;  // False for a bad value.

Setter Text(std::string& into) {
  return [&into](const std::string& text) {
    into = text;
    return true;
  };
}

template <typename Into, typename Value = Into>
Setter OneOf(Into& into, const formats::Choices<Value>& choices) {
  return [&into, choices](const std::string& text) {
    const auto found = std::ranges::find(choices, text, &std::pair<std::string, Value>::first);
    if (found != choices.end()) into = found->second;
    return found != choices.end();
  };
}

Setter Switch(bool& into) { return OneOf(into, {{"true", true}, {"false", false}}); }

struct UploadFields {
  ReadOptions read;
  RouteInput route;
};

absl::StatusOr<UploadFields> FieldsOf(const Form& form) {
  UploadFields fields;
  ReadOptions& read = fields.read;
  std::map<std::string, Setter> setters = {
      {"open", Switch(fields.route.open)},
      {"undirected", Switch(read.undirected)},
      {"directed", Switch(read.directed)},
      {"unit-costs", Switch(read.unit_costs)},
      {"planar", Switch(read.planar)},
      {"from-column", Text(read.from_column)},
      {"to-column", Text(read.to_column)},
      {"cost-column", Text(read.cost_column)},
      {"reverse-cost-column", Text(read.reverse_cost_column)},
      {"duration-column", Text(read.duration_column)},
      {"network", Text(read.network)},
      {"node-column", Text(read.node_column)},
      {"sheet", Text(read.sheet)},
      {"encoding", Text(read.encoding)},
      {"format", OneOf(read.format, formats::FormatWords())},
      {"separator", OneOf(read.separator, formats::SeparatorWords())},
      {"decimal", OneOf(read.decimal_mark, formats::DecimalMarkWords())},
      {"kerb", OneOf(fields.route.kerb, formats::KerbWords())},
      {"u-turn-cost",
       [&cost = fields.route.u_turn_cost](const std::string& text) {
         return absl::SimpleAtod(text, &cost.emplace()) && *cost >= 0;
       }},
      {"missing", [&read](const std::string& text) {
         return absl::SimpleAtod(text, &read.missing.emplace()) && std::isfinite(*read.missing);
       }}};
  for (const char* read_later : {"file", "stops", "coordinates", "initial-tour", "rules", "start",
                                 "end", "options", "idempotency-key"}) {
    setters[read_later] = nullptr;
  }
  for (const auto& [name, part] : form) {
    const auto setter = setters.find(name);
    if (setter == setters.end()) {
      const auto key = [](std::string* list, const auto& entry) { *list += entry.first; };
      return absl::InvalidArgumentError(absl::StrCat("an upload has no field \"", name, "\", only ",
                                                     absl::StrJoin(setters, ", ", key)));
    }
    const std::string value(part.bytes.substr(0, kKiB));
    if (setter->second && !setter->second(value)) {
      return absl::InvalidArgumentError(absl::StrCat(name, " cannot be \"", value, "\""));
    }
  }
  if (!form.contains("file")) return absl::InvalidArgumentError("the form has no field \"file\"");
  return fields;
}

std::optional<Input> InputOf(const Form& form, const char* field) {
  const auto found = form.find(field);
  if (found == form.end()) return std::nullopt;
  const FormPart& part = found->second;
  return Input::Bytes(part.bytes, part.file_name.empty() ? field : part.file_name);
}

std::optional<RouteInput::End> EndOf(const Form& form, const char* field) {
  if (!form.contains(field)) return std::nullopt;
  return RouteInput::End{std::string(form.at(field).bytes), field};
}

absl::StatusOr<ProblemFile> ReadFiles(const Form& form, const UploadFields& fields) {
  absl::StatusOr<ProblemFile> file = ReadProblemFile(*InputOf(form, "file"), fields.read);
  if (!file.ok()) return file;
  const auto stops = form.find("stops");
  RouteInput route = fields.route;
  route.start = EndOf(form, "start");
  route.end = EndOf(form, "end");
  route.all_stops =
      stops != form.end() && stops->second.file_name.empty() && stops->second.bytes == "all";
  route.stops = InputOf(form, "stops");
  route.initial_tour = InputOf(form, "initial-tour");
  route.coordinates = InputOf(form, "coordinates");
  route.rules = InputOf(form, "rules");
  absl::Status status = ReadRoute(route, fields.read, *file);
  if (!status.ok()) return status;
  return file;
}

// A file's size says little about its problem's: it may be packed.
// So it is read within an allowance of memory, which doubles while that is what stops the reader.
absl::StatusOr<ProblemFile> ReadForm(const Form& form, const Settings& settings,
                                     Reservation& memory) {
  absl::StatusOr<UploadFields> fields = FieldsOf(form);
  if (!fields.ok()) return fields.status();
  const Bytes body = memory.bytes();
  absl::Status last;
  for (Bytes allowance = kLeastAllowance + kPerUnpackedByte * body;; allowance *= 2) {
    if (absl::Status status = memory.Resize(body + allowance); !status.ok()) return status;
    ReadLimits& limits = fields->read.limits;
    limits.max_bytes = std::min(allowance / kPerUnpackedByte, ReadLimits().max_bytes);
    limits.max_nodes = std::min<Bytes>(allowance / kPerNode, settings.max_nodes);
    limits.max_arcs = std::min(allowance / kPerArc, settings.max_arcs);
    absl::StatusOr<ProblemFile> file = ReadFiles(form, *fields);
    // The same refusal twice is that of a limit which no longer grows.
    if (!absl::IsResourceExhausted(file.status()) || file.status() == last) return file;
    last = file.status();
  }
}

template <typename Message>
absl::StatusOr<Writer> FillFromForm(Request& request, Message& message) {
  const absl::StatusOr<Form> form = ParseForm(request.content_type, request.body.bytes);
  if (!form.ok()) return form.status();
  absl::StatusOr<ProblemFile> file = ReadForm(*form, request.settings, request.body.memory);
  if (!file.ok()) return file.status();
  absl::Status status;
  if (form->contains("options")) status = MergeJson(form->at("options").bytes, file->options);
  if constexpr (std::is_same_v<Message, v1::SubmitJobRequest>) {
    const auto key = form->find("idempotency-key");
    if (key != form->end()) message.set_idempotency_key(std::string(key->second.bytes));
  }
  *message.mutable_problem() = ToProto(std::move(file->problem));
  *message.mutable_options() = ToProto(file->options);
  if (status.ok()) status = MergeFields(request.fields, message);
  if (!status.ok()) return status;
  return [notes = std::move(file->notes)](const Response& response) {
    return WithNotes(response.json(), notes);
  };
}

}  // namespace

absl::StatusOr<Writer> ReadUpload(Request& request, google::protobuf::Message& message) {
  return FillFromForm(request, static_cast<v1::SubmitJobRequest&>(message));
}

absl::StatusOr<Writer> ReadWithoutSolving(Request& request, google::protobuf::Message& message) {
  absl::StatusOr<Writer> writer = FillFromForm(request, static_cast<v1::SolveRequest&>(message));
  if (!writer.ok()) return writer;
  const absl::Status room = request.body.memory.Resize(kPerByteAsJson * message.ByteSizeLong());
  return room.ok() ? writer : room;
}

}  // namespace arctour::http
