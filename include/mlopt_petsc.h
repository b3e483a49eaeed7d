/* mlopt as a solver of PETSc's TAO, on any number of MPI processes. Link libmlopt_petsc.
 * SPDX-License-Identifier: BSD-3-Clause
 *
 * A program that does not link it can run with -dll_append /path/to/libmlopt_petsc.so -tao_type mlopt. */
#ifndef MLOPT_PETSC_H
#define MLOPT_PETSC_H

#include <petsctao.h>

#define TAOMLOPT "mlopt"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes TAOMLOPT known to TaoSetType and -tao_type. Call it on every process, after PetscInitialize. */
PetscErrorCode mlopt_petsc_register(void);

/* Optional, and collective: the levels to use instead of those of the solution vector's DM. Level 0 is the finest,
 * and interpolations[k] goes from level k + 1 to level k. The TAO keeps references. A count of 0 removes them. */
PetscErrorCode mlopt_petsc_set_interpolations(Tao tao, PetscInt count, const Mat interpolations[]);

#ifdef __cplusplus
}
#endif
#endif
