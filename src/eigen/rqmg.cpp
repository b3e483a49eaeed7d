#include "eigen/rqmg.hpp"

#include "eigen/lanczos.hpp"
#include "eigen/ritz_basis.hpp"

namespace mlopt {
namespace {

// A coarse level only supplies a start.
constexpr int kCoarseIterations = 12;
constexpr EigenTolerance kStartTolerance{0, 1e-2};

// Slow convergence suggests a cluster of eigenvalues, which a wider basis separates.
constexpr int kNarrowIterations = 25;
struct BasisWidth {
  int kept;
  int most;
};
constexpr BasisWidth kNarrow{1, 3}, kWide{5, 12};

}  // namespace

// The minimization on one level.
class Rqmg::Descent {
 public:
  Descent(Rqmg &owner, int depth)
      : owner_(owner), pencil_(owner.pencil_), depth_(depth), pair_(owner.pairs_[depth]) {
    if (depth > 0) norm_diagonal_ = pencil_.norm(depth)->diagonal();
  }

  int run(EigenTolerance tolerance, int max_iterations) {
    if (!restart()) return 0;
    for (int iteration = 0;; ++iteration) {
      const double before = pair_.residual;
      Vector residual = measure();
      // The basis keeps the rounding errors of its first vectors, which a graded matrix makes far larger.
      if (pair_.noise < 1e-2 * first_noise_ && restart()) residual = measure();
      pair_.converged =
          pair_.residual <= std::max(tolerance.at(pair_.value), pair_.noise * std::sqrt(16.0 + iteration));
      if (pair_.converged || iteration == max_iterations) return iteration;
      owner_.limits_.check_time();

      if (depth_ == 0 && ++iterations_with_rule_ > pencil_.patience()) {
        iterations_with_rule_ = rebuilds_ = 0;
        cycle_.reset();
        owner_.use_next_rule(-shift_);
      }
      update_cycle(pair_.residual > 0.3 * before);
      const BasisWidth width = iteration < kNarrowIterations ? kNarrow : kWide;
      if (basis_->size() >= width.most) basis_->shrink(width.kept);
      Vector direction(residual.space());
      cycle_->multiply(residual, direction);
      const bool useful = std::abs(dot(direction, residual)) > 0 && basis_->add(std::move(direction));
      if (!useful && !basis_->add(std::move(residual))) {
        pair_.converged = true;  // the basis spans an invariant subspace
        return iteration;
      }
    }
  }

 private:
  bool restart() {
    basis_.emplace(pencil_.hessian(depth_), pencil_.norm(depth_));
    first_noise_ = 0;
    return basis_->add(clone(pair_.vector));
  }

  Vector measure() {
    pair_.vector = basis_->vector();
    pair_.value = basis_->value();
    Vector residual = basis_->residual(pair_.vector);
    if (depth_ == 0) {
      pair_.residual = norm2(residual);
      pair_.noise = pencil_.noise(pair_.vector);
    } else {  // the norm of the inverse of M, by its diagonal
      Vector scaled(residual.space());
      divide_entries(residual, norm_diagonal_, scaled);
      pair_.residual = std::sqrt(dot(scaled, residual));
      pair_.noise = kEpsilon * pencil_.magnitude();
    }
    first_noise_ = std::max(first_noise_, pair_.noise);
    return residual;
  }

  // A new cycle costs about two iterations, so it is built only if the shift is too high, or far too low.
  void update_cycle(bool slow) {
    const double wanted = std::max(pair_.value - 2 * pair_.residual, pencil_.proved_lowest() - pair_.noise);
    const bool too_low = slow && pair_.value - shift_ > 8 * (pair_.value - wanted) && rebuilds_ < 12;
    if (cycle_ && shift_ < pair_.value && !too_low) return;
    ++rebuilds_;
    shift_ = std::min(wanted, pair_.value - pair_.noise);
    cycle_.reset();
    cycle_ = pencil_.cycle(depth_, -shift_);
    // The smoother leaves out an unknown whose diagonal is negative, but that unknown has a lower quotient itself.
    if (Vector lower = cycle_->negative_direction()) {
      if (basis_->size() > 2) basis_->shrink(1);
      basis_->add(std::move(lower));
    }
  }

  Rqmg &owner_;
  Pencil &pencil_;
  int depth_;
  Eigenpair &pair_;
  Vector norm_diagonal_;
  std::optional<RitzBasis> basis_;
  std::unique_ptr<MultigridCycle> cycle_;
  double shift_ = 0;
  double first_noise_ = 0;
  int rebuilds_ = 0;
  int iterations_with_rule_ = 0;
};

Vector Rqmg::start(int depth) {
  const Space &space = pencil_.hessian(depth).space();
  if (depth + 1 == pencil_.depths()) return random_vector(space, 2);
  const Eigenpair *below = latest(depth + 1);
  if (below == nullptr) below = &refine(depth + 1, kStartTolerance);
  Vector prolonged = pencil_.hierarchy().transfer(depth).prolonged(below->vector);
  return std::isnormal(norm2(prolonged)) ? std::move(prolonged) : random_vector(space, 2);
}

const Eigenpair &Rqmg::refine(int depth, EigenTolerance tolerance) {
  Eigenpair &pair = pairs_[depth];
  if (pair.vector && pair.residual <= tolerance.at(pair.value)) {
    pair.converged = true;
    return pair;
  }
  if (!pair.vector) pair.vector = start(depth);
  if (!pencil_.has_hierarchy()) {
    iterations_ += lanczos_descent(pencil_, tolerance, limits_, pair);
  } else if (depth > 0) {
    Descent(*this, depth).run(tolerance, kCoarseIterations);
  } else {
    iterations_ += Descent(*this, 0).run(tolerance, limits_.max_iterations);
  }
  return pair;
}

void Rqmg::offer(int depth, Vector direction) {
  Eigenpair &pair = pairs_[depth];
  RitzBasis basis(pencil_.hessian(depth), pencil_.norm(depth));
  if (pair.vector || depth + 1 < pencil_.depths()) basis.add(pair.vector ? clone(pair.vector) : start(depth));
  if (!basis.add(std::move(direction))) return;
  pair = {basis.vector(), basis.value()};
}

void Rqmg::use_next_rule(double shift) {
  for (int depth = 1; depth < kMaxLevels; ++depth) pairs_[depth] = {};
  pencil_.use_next_rule(shift);
}

}  // namespace mlopt
