// Refuses sizes that cannot fit before anything is touched: the system grants more memory than it has, and then
// kills the process that uses it.
#pragma once

#include <string_view>

namespace mlopt {

// The machine's memory and swap, or the process's limit if that is lower. In bytes.
double memory_limit();

// Fails with MLOPT_ERROR_MEMORY if `what` needs more than that.
void require_memory(double bytes, std::string_view what);

}  // namespace mlopt
