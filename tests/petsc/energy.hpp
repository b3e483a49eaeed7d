// A TAO for f(x) = scale (x'Ax/2 + sum of potential(x_i) - b'x), where b is made to give a chosen minimizer.
#pragma once

#include <functional>
#include <string>

#include "mesh.hpp"
#include "mlopt_petsc.h"

namespace mlopt::petsc::test {

enum class HessianForm {
  kAij,
  kSymmetricBlocks,
  kShell,
  kShellWithPreconditioner,
  kPetscDifferences,
  kPetscDifferencesWithPreconditioner,
  kNone
};

struct EnergySpec {
  MeshSpec mesh;
  HessianForm hessian = HessianForm::kAij;
  bool bounded = false;
  bool separate_routines = false;
  // The potential is quadratic x^2 + quartic x^4.
  double quadratic = 1e-3;
  double quartic = 1e-2;
  double amplitude = 1;  // of the point at which the gradient vanishes
  double scale = 1;
  bool fourth_order = false;  // A is the Laplacian, or its square
};

class Energy {
 public:
  static constexpr double kCeiling = 0.6;

  explicit Energy(const EnergySpec &energy_spec);

  // Sets the options for this solve only, and returns TaoSolve's error code.
  PetscErrorCode solve(const std::string &options = "");
  TaoConvergedReason reason() const;
  PetscInt iterations() const;
  PetscInt inner_iterations() const;
  double objective() const;
  // In the maximum norm.
  double error() const;
  std::string view() const;

  EnergySpec spec;
  Mesh mesh;
  Handle<Vec> x;
  Handle<Vec> minimizer;
  Handle<Tao> tao;
  // Called at the end of each routine, on every process. They may spoil the results, and return an error code.
  std::function<int(Vec x, double *f, Vec g)> after_evaluation;
  std::function<int(Mat hessian)> after_hessian;

 private:
  void set_routines();
  void set_hessian();
  PetscErrorCode evaluate(Vec point, double *f, Vec g);
  PetscErrorCode update_hessian(Vec point, Mat hessian, Mat preconditioner);
  Handle<Vec> mapped(Vec from, const std::function<double(double)> &map) const;
  Handle<Vec> curvatures(Vec point) const;

  Handle<Mat> matrix_;
  Handle<Vec> load_;
  Vec shell_point_ = nullptr;  // kept and not copied, as PETSc's own tutorials do
};

}  // namespace mlopt::petsc::test
