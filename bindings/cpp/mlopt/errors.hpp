// Statuses to exceptions on the way out of the library, and exceptions to statuses on the way back into it.
#pragma once

#include <mlopt.h>

#include <cstddef>
#include <exception>
#include <stdexcept>
#include <string>
#include <utility>

// The inline namespace keeps these names apart from the library's internal ones.
namespace mlopt {
inline namespace v0 {

// A negative status of the C interface.
class Error : public std::runtime_error {
 public:
  Error(int status, const std::string &message) : std::runtime_error(message), status_(status) {}
  int status() const noexcept { return status_; }

 private:
  int status_;
};

// Thrown by a callback to ask for a shorter step.
struct OutsideDomain {};

inline std::string version() { return mlopt_version(); }
inline std::string status_text(int status) { return mlopt_status_text(status); }

namespace detail {

inline int check(int status) {
  if (status < 0) throw Error(status, mlopt_last_error());
  return status;
}

inline void check_size(const char *name, std::size_t actual, std::size_t expected) {
  if (actual == expected) return;
  throw Error(MLOPT_ERROR_ARGUMENT,
              name + (" has " + std::to_string(actual)) + " entries, expected " + std::to_string(expected));
}

// Callbacks run on the thread of their solve, and a nested solve has emptied this by the time that it returns.
inline thread_local std::exception_ptr pending_exception;

// Runs a callback. After an exception it runs no more, and aborts the solve.
template <class Body>
int guarded(Body body) noexcept {
  if (pending_exception) return -1;
  try {
    return body();
  } catch (const OutsideDomain &) {
    return 1;
  } catch (...) {
    pending_exception = std::current_exception();
    return -1;
  }
}

inline int check_solve(int status) {
  if (pending_exception) std::rethrow_exception(std::exchange(pending_exception, nullptr));
  return check(status);
}

}  // namespace detail
}  // namespace v0
}  // namespace mlopt
