// An ended job's result as a file, written by the command line's writers.

#pragma once

#include "server/http/routes.h"

namespace arctour::http {

// Fills in a GetJobRequest. The field `file` is the name whose ending picks the format.
absl::StatusOr<Writer> ReadDownload(Request& request, google::protobuf::Message& message);

}  // namespace arctour::http
