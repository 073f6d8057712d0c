// The two lines that each job leaves in the log.

#pragma once

#include "server/job.h"
#include "server/log.h"

namespace arctour {

void LogJobStart(const Log& log, const Job& job);
void LogJobEnd(const Log& log, const Job& job, const JobState& last);

}  // namespace arctour
