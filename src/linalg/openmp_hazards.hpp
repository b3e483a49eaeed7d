// Two cases in which libgomp would hang or end the process, so that a loop must run on the calling thread.
#pragma once

namespace mlopt {

// Whether this is a forked child whose OpenMP runtime may count on threads that only the parent has.
bool openmp_is_inherited();

// Whether the system can start a team of this size, which a cap on memory or on processes may prevent.
bool can_start_team(int threads);

}  // namespace mlopt
