#include "api/memory_limit.hpp"

#include <sys/resource.h>
#ifdef __linux__
#include <sys/sysinfo.h>
#endif

#include <algorithm>
#include <limits>

#include "linalg/error.hpp"

namespace mlopt {

double memory_limit() {
  double limit = std::numeric_limits<double>::infinity();
#ifdef __linux__
  if (struct sysinfo machine{}; sysinfo(&machine) == 0) {
    limit = (static_cast<double>(machine.totalram) + static_cast<double>(machine.totalswap)) * machine.mem_unit;
  }
#endif
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit cap{}; getrlimit(resource, &cap) == 0) limit = std::min(limit, static_cast<double>(cap.rlim_cur));
  }
  return limit;
}

void require_memory(double bytes, std::string_view what) {
  constexpr double kNotWorthAsking = 1e7;
  constexpr double kGigabyte = 1e9;
  if (bytes < kNotWorthAsking || bytes <= memory_limit()) return;
  fail(MLOPT_ERROR_MEMORY, "out of memory: ", what, " needs at least ", general_text(bytes / kGigabyte, 3),
       " GB, and this process can have ", general_text(memory_limit() / kGigabyte, 3), " GB");
}

}  // namespace mlopt
