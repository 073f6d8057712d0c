// Turns the files of an upload into a request, with the command line's readers. The form's fields
// are named as the command line's flags are: see docs/http.md.

#pragma once

#include "server/http/routes.h"

namespace arctour::http {

// These fill in a SubmitJobRequest and a SolveRequest, and add the readers' notes to the answer.
absl::StatusOr<Writer> ReadUpload(Request& request, google::protobuf::Message& message);
absl::StatusOr<Writer> ReadWithoutSolving(Request& request, google::protobuf::Message& message);

}  // namespace arctour::http
