// What Client and JobClient share in telling why a call failed, and when to try it again.

#pragma once

#include <grpcpp/support/status.h>

#include "absl/random/random.h"
#include "absl/status/status.h"
#include "core/model/options.h"

namespace arctour {

inline constexpr Seconds kFirstPause{0.05};

inline absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

// What a stream that is reset or cut halfway looks like.
inline bool LooksCut(const absl::Status& status) {
  return absl::IsCancelled(status) || absl::IsInternal(status) || absl::IsUnknown(status);
}

// So that clients that were refused together do not come back together.
inline Seconds Jittered(Seconds pause) {
  absl::InsecureBitGen random;
  return pause * absl::Uniform(random, 0.5, 1.5);
}

}  // namespace arctour
