// What the tests of the TAO type expect of a solve.
#pragma once

#include <gtest/gtest.h>

#include "energy.hpp"

namespace mlopt::petsc::test {

#if PETSC_VERSION_GE(3, 21, 0)
constexpr auto kSetMonitor = TaoMonitorSet;
#else
constexpr auto kSetMonitor = TaoSetMonitor;
#endif

constexpr double kAccuracy = 2e-6;

inline bool shows(const Energy &energy, const std::string &words) {
  return energy.view().find(words) != std::string::npos;
}

inline void expect_solved(Energy &energy, const std::string &options = "") {
  EXPECT_EQ(energy.solve(options), 0) << options;
  EXPECT_GT(energy.reason(), 0) << options << "\n" << energy.view();
  EXPECT_LT(energy.error(), kAccuracy) << options;
}

// Returns the inner iterations.
inline PetscInt expect_solved(const EnergySpec &spec, const std::string &options = "") {
  Energy energy(spec);
  expect_solved(energy, options);
  return energy.inner_iterations();
}

// Expects the error on every process, with these words in its message.
inline void expect_error(Energy &energy, const std::string &options, int code, const std::string &words = "") {
  std::string message;
  const auto keep = [](MPI_Comm, int, const char *, const char *, PetscErrorCode raised, PetscErrorType type,
                       const char *text, void *kept) {
    if (type == PETSC_ERROR_INITIAL) *static_cast<std::string *>(kept) = text;
    return raised;
  };
  check(PetscPushErrorHandler(keep, &message));
  EXPECT_EQ(energy.solve(options), code) << message;
  check(PetscPopErrorHandler());
  EXPECT_NE(message.find(words), std::string::npos) << message;
}

}  // namespace mlopt::petsc::test
