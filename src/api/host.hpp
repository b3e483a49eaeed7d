// The calling program, as a solve meets it. The methods compute with infinities and NaN on purpose, so the host's
// floating-point traps (gfortran -ffpe-trap) are off while they run, and on again in its callbacks.
#pragma once

#include <cfenv>
#include <chrono>

namespace mlopt {

class Host {
 public:
  explicit Host(double &callback_seconds) : callback_seconds_(callback_seconds) {
    std::feholdexcept(&environment_);
  }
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

  // The same for f or a derivative, whose time is counted.
  template <class Call>
  bool evaluates(const char *name, const Call &call) {
    const auto start = std::chrono::steady_clock::now();
    const bool defined = succeeds(name, call);
    callback_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return defined;
  }

 private:
  [[noreturn]] static void fail_for_exception(const char *name);
  [[noreturn]] static void fail_for_result(const char *name, int result);

  double &callback_seconds_;
  std::fenv_t environment_{};
};

}  // namespace mlopt
