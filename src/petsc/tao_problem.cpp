#include "petsc/tao_problem.hpp"

#include <petsc/private/taoimpl.h>
#include <petscdmda.h>

#include "linalg/box.hpp"
#include "objective/dense_recovery.hpp"
#include "petsc/levels.hpp"
#include "petsc/recovery.hpp"
#include "petsc/tao_function.hpp"

namespace mlopt::petsc {
namespace {

std::string interpolation_key(Index level) { return text("mlopt_interpolation_", level); }

std::vector<Handle<Mat>> composed_interpolations(Tao tao) {
  std::vector<Handle<Mat>> found;
  while (std::ssize(found) + 1 < kMaxLevels) {
    const std::string key = interpolation_key(std::ssize(found));
    PetscObject object = nullptr;
    check(PetscObjectQuery(as_object(tao), key.c_str(), &object));
    if (object == nullptr) break;
    if (object->classid != MAT_CLASSID) fail(MLOPT_ERROR_ARGUMENT, key, " is not a Mat");
    found.emplace_back(reinterpret_cast<Mat>(object));
  }
  return found;
}

DM solution_dm(Tao tao) {
  DM dm = nullptr;
  check(VecGetDM(tao->solution, &dm));
  if (dm == nullptr && tao->hessian != nullptr) check(MatGetDM(tao->hessian, &dm));
  return dm;
}

bool is_dmda_of(DM dm, const Space &space) {
  if (dm == nullptr || !has_type(dm, DMDA)) return false;
  DMDALocalInfo info;
  check(DMDAGetLocalInfo(dm, &info));
  const Index own = Index{info.dof} * info.xm * info.ym * info.zm;
  const Index all = Index{info.dof} * info.mx * info.my * info.mz;
  return !space.on_any_process(own != space.size() || all != space.global_size());
}

std::shared_ptr<const Levels> make_levels(Tao tao, CoarseningKind kind, const Space &space, DM dmda) {
  const char *prefix = nullptr;
  check(TaoGetOptionsPrefix(tao, &prefix));
  auto algebraic = make_algebraic_coarsening(text(prefix != nullptr ? prefix : "", "tao_mlopt_"));
  if (kind == CoarseningKind::kAlgebraic) return make_given_levels(space, {}, algebraic);
  if (kind == CoarseningKind::kGeometric) algebraic = nullptr;

  const std::vector<Handle<Mat>> interpolations = composed_interpolations(tao);
  if (interpolations.empty() && dmda != nullptr) return make_dmda_levels(space.workspace(), dmda, algebraic);
  if (interpolations.empty() && !algebraic) {
    fail(MLOPT_ERROR_UNSUPPORTED, "coarsening=geometric needs a solution vector from a DMDA, or interpolations");
  }
  return make_given_levels(space, interpolations, algebraic);
}

// TAO writes a missing bound as PETSC_INFINITY, which is finite.
Vector read_bound(const Space &space, Vec bound, double missing) {
  if (bound == nullptr) return filled(space, missing);
  if (!fits(space, bound)) fail(MLOPT_ERROR_ARGUMENT, "the bounds are not distributed like the solution vector");
  Vector limits = read_vec(space, bound);
  space.for_each([&](Index i) {
    if (std::abs(limits[i]) >= PETSC_INFINITY) limits[i] = std::copysign(kInfinity, limits[i]);
  });
  return limits;
}

std::shared_ptr<const Box> read_bounds(Tao tao, const Space &space) {
  check_on_all(comm_of(tao), TaoComputeVariableBounds(tao));
  if (tao->XL == nullptr && tao->XU == nullptr) return nullptr;
  Box box{read_bound(space, tao->XL, -kInfinity), read_bound(space, tao->XU, kInfinity)};
  const Peak empty = space.peak([&](Index i) {
    const bool holds_a_point =
        box.lower[i] <= box.upper[i] && box.lower[i] < kInfinity && box.upper[i] > -kInfinity;
    return holds_a_point ? -kInfinity : 1;
  });
  if (empty.index >= 0) {
    const double lower = entry(box.lower, empty.index);
    fail(MLOPT_ERROR_ARGUMENT, "no value lies between the bounds of unknown ", empty.index, ": lower ", lower,
         ", upper ", entry(box.upper, empty.index));
  }
  if (max_entry(box.lower) == -kInfinity && min_entry(box.upper) == kInfinity) return nullptr;
  return std::make_shared<Box>(std::move(box));
}

void add_function(Tao tao, const Vector &start, DM dmda, TaoProblem &problem) {
  const Index size = start.space().global_size();
  const auto function = std::make_shared<TaoFunction>(tao, start);
  problem.held = std::make_shared<HeldUnknowns>(function, problem.bounds);
  LevelFunction level{problem.held, nullptr, nullptr};
  if (size <= kLargestDenseRecovery) level.exact_recovery = make_column_recovery(comm_of(tao));
  if (function->has_preconditioner_entries()) {
    level.cheap_recovery = make_preconditioner_recovery(function);
  } else if (dmda != nullptr) {
    level.cheap_recovery = make_dmda_recovery(dmda);
  } else if (size <= kLargestCheapDenseRecovery) {
    level.cheap_recovery = level.exact_recovery;
  }
  problem.functions.push_back(std::move(level));
}

}  // namespace

TaoProblem make_problem(Tao tao, const HierarchySettings &settings, Vector &start) {
  const Space &space = start.space();
  if (space.global_size() == 0) fail(MLOPT_ERROR_ARGUMENT, "the solution vector has no entries");
  if (tao->ops->computeconstraints != nullptr || tao->ops->computeequalityconstraints != nullptr ||
      tao->ops->computeinequalityconstraints != nullptr) {
    fail(MLOPT_ERROR_UNSUPPORTED, "the only constraints that this solver takes are bounds on the unknowns");
  }
  TaoProblem problem;
  problem.bounds = read_bounds(tao, space);
  if (problem.bounds && all_finite(start)) project(*problem.bounds, start);
  DM dmda = is_dmda_of(solution_dm(tao), space) ? solution_dm(tao) : nullptr;
  problem.levels = make_levels(tao, settings.coarsening, space, dmda);
  add_function(tao, start, dmda, problem);
  return problem;
}

void set_interpolations(Tao tao, std::span<const Mat> interpolations) {
  for (Index level = 0; level + 1 < kMaxLevels; ++level) {
    Mat mat = level < std::ssize(interpolations) ? interpolations[level] : nullptr;
    check(PetscObjectCompose(as_object(tao), interpolation_key(level).c_str(), as_object(mat)));
  }
}

}  // namespace mlopt::petsc
