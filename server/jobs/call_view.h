// A Solve or Stream call, as JobService shows it.

#pragma once

#include "server/solves/job.h"
#include "server/store/rows.h"

namespace arctour {

v1::GetJobResponse ViewOf(const Job& call, Detail detail);

}  // namespace arctour
