#include "api/boundary.hpp"

#include <cxxabi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>

namespace mlopt {
namespace {

using Message = std::array<char, 1024>;
thread_local Message latest_message{};

}  // namespace

const char *last_error() { return latest_message.data(); }

void set_last_error(std::string_view call, std::string_view message) noexcept {
  Message joined{};  // a copy, since the message may be the latest one
  std::size_t length = 0;
  for (const std::string_view part : {call, std::string_view(call.empty() ? "" : ": "), message}) {
    length += part.copy(joined.data() + length, joined.size() - 1 - length);
  }
  latest_message = joined;
}

int status_of_exception(const char *call) {
  try {
    throw;
  } catch (const Failure &failure) {
    set_last_error(call, failure.what());
    return failure.status();
  } catch (const std::bad_alloc &) {
    set_last_error(call, "out of memory");
    return MLOPT_ERROR_MEMORY;
  } catch (const std::length_error &) {
    set_last_error(call, "out of memory: an array would be too long");
    return MLOPT_ERROR_MEMORY;
  } catch (const std::exception &error) {
    set_last_error(call, error.what());
    return MLOPT_ERROR_INTERNAL;
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind &) {  // the thread is exiting, and stopping that would abort the process
    throw;
#endif
  } catch (...) {
    set_last_error(call, "an unknown exception");
    return MLOPT_ERROR_INTERNAL;
  }
}

void require_within(std::string_view name, std::int64_t value, std::int64_t lowest, std::int64_t highest) {
  if (value >= lowest && value <= highest) return;
  fail(MLOPT_ERROR_ARGUMENT, name, " is ", value, "; expected ",
       lowest == highest ? text(lowest) : text("a value from ", lowest, " to ", highest));
}

void require_finite(std::string_view name, const double *values, std::int64_t count) {
  const double *bad = std::find_if(values, values + count, [](double value) { return !std::isfinite(value); });
  if (bad == values + count) return;
  fail(MLOPT_ERROR_ARGUMENT, name, "[", bad - values, "] is ", *bad, "; expected a finite number");
}

}  // namespace mlopt
