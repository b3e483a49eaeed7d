// One cold solve by PETSc's TAO. The clock starts after PetscInitialize and covers the set-up of vectors and
// matrices.
//
// name=value is PETSc's option -name, and one that PETSc never reads is an error. These are the program's own:
//   gradient_rtol, max_seconds   when to stop
//   multigrid=N                  precondition by geometric multigrid, down to N nodes on an axis
//   coarse_to_fine=N             start from the solutions on coarser grids, from N nodes on an axis
//   coarse_rtol                  gradient_rtol on those grids
#include <cmath>

#include "tao_energy.hpp"
#include "tao_interpolation.hpp"

namespace mlopt::bench {
namespace {

class TaoRun {
 public:
  explicit TaoRun(Request request)
      : gradient_rtol_(take_option(request, "gradient_rtol", 1e-8)),
        coarse_rtol_(take_option(request, "coarse_rtol", 1e-3)),
        max_seconds_(take_option(request, "max_seconds", INFINITY)),
        multigrid_(take_option(request, "multigrid", INFINITY)),
        coarse_to_fine_(take_option(request, "coarse_to_fine", INFINITY)),
        levels_(make_levels(request,
                            static_cast<int64_t>(std::clamp(std::min(multigrid_, coarse_to_fine_), 1.0, 1e9)))),
        interpolations_(levels_.size()) {
    for (const std::string &option : request.options) {
      const size_t equals = option.find('=');
      const std::string flag = std::string("-").append(option, 0, equals);
      require(PetscOptionsSetValue(nullptr, flag.c_str(), option.c_str() + equals + 1));
    }
  }

  void run() {
    std::vector<double> tolerances(last_level(coarse_to_fine_) + 1);
    for (size_t level = 0; level < tolerances.size(); ++level) {
      tolerances[level] = (level == 0 ? gradient_rtol_ : coarse_rtol_) * initial_gradient_norm(*levels_[level]);
    }

    stopwatch_ = start_together();
    std::unique_ptr<TaoEnergy> solved;
    for (int level = last_level(coarse_to_fine_); level >= 0; --level) {
      auto energy = std::make_unique<TaoEnergy>(*levels_[level]);
      if (solved) {
        require(MatMult(make_interpolation(solved->slab(), energy->slab(), Interpolated::kSolution),
                        solved->solution(), energy->solution()));
      }
      minimize(*energy, level, tolerances[level]);
      solved = std::move(energy);
    }

    PetscInt unused = 0;
    require(PetscOptionsAllUsed(nullptr, &unused));
    if (unused > 0) {
      require(PetscOptionsLeft(nullptr));
      throw std::invalid_argument("PETSc ignored an option, which may lack its prefix");
    }
    const PetscScalar *x = nullptr;
    require(VecGetArrayRead(solved->solution(), &x));
    solved->slab().report(x, measurement_);
    require(VecRestoreArrayRead(solved->solution(), &x));
  }

 private:
  int last_level(double coarsest) const {
    int level = 0;
    while (level + 1 < std::ssize(levels_) && levels_[level]->grid().axes[0].count > coarsest) ++level;
    return level;
  }

  void set_multigrid(KSP ksp, int finest) {
    const int coarsest = std::max(last_level(multigrid_), finest);
    PC pc = nullptr;
    require(KSPGetPC(ksp, &pc));
    require(PCSetType(pc, PCMG));
    require(PCMGSetLevels(pc, coarsest - finest + 1, nullptr));
    require(PCMGSetGalerkin(pc, PC_MG_GALERKIN_BOTH));
    for (int level = finest; level < coarsest; ++level) {
      Owned<Mat> &matrix = interpolations_[level];
      if (matrix == nullptr) {
        matrix = make_interpolation(Slab(*levels_[level + 1]), Slab(*levels_[level]), Interpolated::kCorrection);
      }
      require(PCMGSetInterpolation(pc, coarsest - level, matrix));
    }
  }

  static PetscErrorCode watch_clock(Tao tao, void *context) {
    const auto *self = static_cast<const TaoRun *>(context);
    int late = self->stopwatch_.seconds() > self->max_seconds_ ? 1 : 0;
    PetscCallMPI(MPI_Bcast(&late, 1, MPI_INT, 0, PETSC_COMM_WORLD));
    return late != 0 ? TaoSetConvergedReason(tao, TAO_DIVERGED_USER) : TaoDefaultConvergenceTest(tao, nullptr);
  }

  void minimize(TaoEnergy &energy, int level, double tolerance) {
    std::array<char, 32> type{TAONLS};
    require(PetscOptionsGetString(nullptr, nullptr, "-tao_type", type.data(), type.size(), nullptr));
    Owned<Tao> tao;
    require(TaoCreate(PETSC_COMM_WORLD, tao.address()));
    require(TaoSetType(tao, type.data()));
    energy.attach(tao, std::string(type.data()) != TAOLMVM && std::string(type.data()) != TAOBLMVM);
    require(TaoSetTolerances(tao, tolerance, 0, 0));
    require(TaoSetMaximumIterations(tao, PETSC_MAX_INT));
    require(TaoSetMaximumFunctionEvaluations(tao, PETSC_MAX_INT));
    require(TaoSetConvergenceTest(tao, watch_clock, this));
    KSP ksp = nullptr;
    require(TaoGetKSP(tao, &ksp));
    if (ksp != nullptr && std::isfinite(multigrid_)) set_multigrid(ksp, level);
    require(TaoSetFromOptions(tao));
    require(TaoSolve(tao));

    measurement_.seconds = stopwatch_.seconds();
    measurement_.callback_seconds += energy.callback_seconds();
    PetscInt iterations = 0;
    require(TaoGetIterationNumber(tao, &iterations));
    measurement_.iterations = iterations;
  }

  double gradient_rtol_;
  double coarse_rtol_;
  double max_seconds_;
  double multigrid_;
  double coarse_to_fine_;
  std::vector<std::unique_ptr<Problem>> levels_;
  std::vector<Owned<Mat>> interpolations_;  // to each level from the next
  Stopwatch stopwatch_;
  Measurement measurement_;
};

}  // namespace
}  // namespace mlopt::bench

int main(int argc, char **argv) {
  using namespace mlopt::bench;
  if (PetscInitializeNoArguments() != 0) return 1;
  const int status = run_program(argc, argv, [](const Request &request) { TaoRun(request).run(); });
  if (status != 0) MPI_Abort(MPI_COMM_WORLD, status);
  return PetscFinalize();
}
