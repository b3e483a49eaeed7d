// Counts every allocation of the test program, and makes chosen ones fail: operator new, CHOLMOD's, and each array
// taken from a solver's arena, since any of those can be the one that makes the arena grow.
#pragma once

#include <cstdint>

namespace api_test {

struct Allocations {
  std::int64_t made = 0;
  std::int64_t made_by_cholmod = 0;
  std::int64_t live = 0;
  std::int64_t largest_bytes = 0;  // asked of operator new
  // Those numbered from the first to the last fail.
  std::int64_t first_failure = -1;
  std::int64_t last_failure = -1;
};

// The calling thread's.
Allocations &allocations();

}  // namespace api_test
