// The text of the log. Each call does nothing if the session has no log.
#pragma once

#include "methods/session.hpp"

namespace mlopt {

void log_heading(Session &session);
void log_iteration(Session &session, const IterationRecord &record);
// The outcome, what was chosen, and the counts of each level.
void log_summary(Session &session, std::string_view outcome);

}  // namespace mlopt
