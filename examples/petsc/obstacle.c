/* A membrane over a ball, on any number of MPI processes: minimize the integral of |grad u|^2 / 2 on (-2, 2)^2
 * subject to u >= the ball. The program gives TAO a DMDA's vector, f, g and the bound, and no Hessian.
 *
 *   mpicc obstacle.c $(pkg-config --cflags --libs mlopt-petsc) -lm -o obstacle
 *   mpirun -n 2 ./obstacle -da_grid_x 500 -da_grid_y 500 -tao_monitor -tao_view */
#include <math.h>
#include <mlopt_petsc.h>
#include <petscdmda.h>

/* The membrane leaves the unit ball at the radius a with a^2 (1 + log(2 / a)) = 1, and is harmonic beyond. */
static const double contact_radius = 0.697965148223374;

static double ball(double r) { return r < 1 ? sqrt(1 - r * r) : PETSC_NINFINITY; }

static double exact(double r) {
  const double a = contact_radius;
  return r <= a ? ball(r) : a * a / ball(a) * log(2 / r);
}

/* The boundary lies at i = -1 and i = mx. */
static double radius_at(const DMDALocalInfo *grid, PetscInt i, PetscInt j) {
  return hypot(4.0 * (i + 1) / (grid->mx + 1) - 2, 4.0 * (j + 1) / (grid->my + 1) - 2);
}

static PetscErrorCode sample(DM dm, double (*profile)(double), Vec *vec) {
  DMDALocalInfo grid;
  PetscScalar **values;
  PetscCall(DMDAGetLocalInfo(dm, &grid));
  PetscCall(DMCreateGlobalVector(dm, vec));
  PetscCall(DMDAVecGetArray(dm, *vec, &values));
  for (PetscInt j = grid.ys; j < grid.ys + grid.ym; ++j) {
    for (PetscInt i = grid.xs; i < grid.xs + grid.xm; ++i) values[j][i] = profile(radius_at(&grid, i, j));
  }
  return DMDAVecRestoreArray(dm, *vec, &values);
}

static PetscErrorCode energy(Tao tao, Vec x, PetscReal *f, Vec gradient, void *context) {
  static const PetscInt steps[4][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
  DM dm = (DM)context;
  DMDALocalInfo grid;
  Vec ghosted;
  PetscScalar **u, **g;
  PetscReal sum = 0;
  PetscCall(DMDAGetLocalInfo(dm, &grid));
  PetscCall(DMGetLocalVector(dm, &ghosted));
  PetscCall(DMGlobalToLocal(dm, x, INSERT_VALUES, ghosted));
  PetscCall(DMDAVecGetArrayRead(dm, ghosted, &u));
  PetscCall(DMDAVecGetArray(dm, gradient, &g));
  const double aspect = (grid.mx + 1.0) / (grid.my + 1.0);
  for (PetscInt j = grid.ys; j < grid.ys + grid.ym; ++j) {
    for (PetscInt i = grid.xs; i < grid.xs + grid.xm; ++i) {
      g[j][i] = 0;
      for (int edge = 0; edge < 4; ++edge) {
        const PetscInt p = i + steps[edge][0], q = j + steps[edge][1];
        const int inside = p >= 0 && p < grid.mx && q >= 0 && q < grid.my;
        const double rise = u[j][i] - (inside ? u[q][p] : exact(radius_at(&grid, p, q)));
        const double weight = edge < 2 ? aspect : 1 / aspect;
        sum += weight * rise * rise / (inside ? 4 : 2); /* an inner edge is met from both ends */
        g[j][i] += weight * rise;
      }
    }
  }
  PetscCall(DMDAVecRestoreArray(dm, gradient, &g));
  PetscCall(DMDAVecRestoreArrayRead(dm, ghosted, &u));
  PetscCall(DMRestoreLocalVector(dm, &ghosted));
  PetscCallMPI(MPI_Allreduce(&sum, f, 1, MPIU_REAL, MPI_SUM, PetscObjectComm((PetscObject)tao)));
  return 0;
}

int main(int argc, char **argv) {
  DM dm;
  Vec u, lower, error;
  Tao tao;
  TaoConvergedReason reason;
  PetscInt iterations;
  PetscReal largest_error;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(mlopt_petsc_register());

  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, 100, 70,
                         PETSC_DECIDE, PETSC_DECIDE, 1, 1, NULL, NULL, &dm));
  PetscCall(DMSetFromOptions(dm));
  PetscCall(DMSetUp(dm));
  PetscCall(DMCreateGlobalVector(dm, &u));
  PetscCall(sample(dm, ball, &lower));

  PetscCall(TaoCreate(PETSC_COMM_WORLD, &tao));
  PetscCall(TaoSetType(tao, TAOMLOPT));
  PetscCall(TaoSetSolution(tao, u));
  PetscCall(TaoSetObjectiveAndGradient(tao, NULL, energy, dm));
  PetscCall(TaoSetVariableBounds(tao, lower, NULL));
  PetscCall(TaoSetFromOptions(tao));
  PetscCall(TaoSolve(tao));

  PetscCall(TaoGetConvergedReason(tao, &reason));
  PetscCall(TaoGetIterationNumber(tao, &iterations));
  PetscCall(sample(dm, exact, &error));
  PetscCall(VecAXPY(error, -1, u));
  PetscCall(VecNorm(error, NORM_INFINITY, &largest_error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s after %" PetscInt_FMT " iterations, %.1e from the exact membrane\n",
                        TaoConvergedReasons[reason], iterations, largest_error));

  PetscCall(TaoDestroy(&tao));
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&lower));
  PetscCall(VecDestroy(&error));
  PetscCall(DMDestroy(&dm));
  PetscCall(PetscFinalize());
  return reason > 0 ? 0 : 1;
}
