// The calling program, as a solve meets it. The methods compute with infinities and NaN on purpose, so the host's
// floating-point traps (gfortran -ffpe-trap) are off while they run, and on again in its callbacks.
#pragma once

#include <cfenv>

namespace mlopt {

class Host {
 public:
  Host() { std::feholdexcept(&environment_); }
  Host(const Host &) = delete;
  Host &operator=(const Host &) = delete;
  ~Host() { std::fesetenv(&environment_); }

  // Runs a callback and returns whether its result is 0. A negative result or an exception fails with
  // MLOPT_ERROR_CALLBACK.
  template <class Call>
  bool succeeds(const char *name, const Call &call) {
    std::fesetenv(&environment_);
    int result = 0;
    try {
      result = call();
    } catch (...) {
      std::feholdexcept(&environment_);
      fail_for_exception(name);
    }
    std::feholdexcept(&environment_);
    if (result < 0) fail_for_result(name, result);
    return result == 0;
  }

 private:
  [[noreturn]] static void fail_for_exception(const char *name);
  [[noreturn]] static void fail_for_result(const char *name, int result);

  std::fenv_t environment_{};
};

}  // namespace mlopt
