// The edge of the library: exceptions become statuses, with a message kept for the calling thread.
#pragma once

#include "linalg/error.hpp"

namespace mlopt {

const char *last_error();
// Allocates nothing. A long message is cut short.
void set_last_error(std::string_view call, std::string_view message) noexcept;

// Inside a catch block: records the exception's message and returns its status.
int status_of_exception(const char *call);

// Runs the body of a C call.
template <class Body>
int guarded(const Body &body, const char *call = __builtin_FUNCTION()) {
  try {
    body();
    return MLOPT_SUCCESS;
  } catch (...) {
    return status_of_exception(call);
  }
}

// The pointer, or a failure that names the argument if it is null.
template <class T>
T *required(T *pointer, std::string_view name) {
  if (pointer == nullptr) fail(MLOPT_ERROR_ARGUMENT, name, " is NULL; expected a valid pointer");
  return pointer;
}

void require_within(std::string_view name, std::int64_t value, std::int64_t lowest, std::int64_t highest);
void require_finite(std::string_view name, const double *values, std::int64_t count);

// For an output that the caller may decline.
template <class T>
void write_if_wanted(T *output, T value) {
  if (output != nullptr) *output = value;
}

}  // namespace mlopt
