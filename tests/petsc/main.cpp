// Every process runs every test. The tests use EXPECT and never ASSERT, whose early return on one process would
// leave the others waiting.
#include <gtest/gtest.h>

#include "mlopt_petsc.h"

int main(int argc, char **argv) {
  testing::InitGoogleTest(&argc, argv);
  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  PetscCall(mlopt_petsc_register());
  const int failed = RUN_ALL_TESTS();
  PetscCall(PetscFinalize());
  return failed;
}
