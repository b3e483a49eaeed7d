#include "methods/lbfgs/smoothed_pairs.hpp"

namespace mlopt {
namespace {

// A vector Q_depth coarse of the top level, with what its inner products need.
class Lifted {
 public:
  Lifted(const SmoothingFilters &filters, int depth, const Vector &coarse)
      : depth_(depth), coarse_(&coarse), moments_(filters.moments_of_prolonged(depth, coarse)) {
    norm_ = std::sqrt(dot_with(*this));
  }

  double norm() const { return norm_; }
  // Taken on the coarser of the two levels.
  double dot_with(const Lifted &other) const {
    return depth_ <= other.depth_ ? dot(moments_[other.depth_], *other.coarse_) : other.dot_with(*this);
  }

 private:
  int depth_;
  const Vector *coarse_;
  Pyramid moments_;
  double norm_ = 0;
};

// The Hessian's eigenvalue along Ss. `curvature` is Ss'Sy and `mixed_curvature` is Ss'y.
double eigenvalue(SecantEquation equation, double s_norm, double y_norm, double curvature, double mixed_curvature) {
  const bool mixed = equation == SecantEquation::kMixedRayleigh || equation == SecantEquation::kMixedHarmonic;
  const bool rayleigh = equation == SecantEquation::kRayleigh || equation == SecantEquation::kMixedRayleigh;
  const double product = mixed ? mixed_curvature : curvature;
  return rayleigh ? product / s_norm / s_norm : y_norm / product * y_norm;
}

}  // namespace

std::vector<SecantPair> smoothed_pairs(const SmoothingFilters &filters, const LbfgsSettings &settings,
                                       const Filtered &s, const Filtered &y, double step_norm) {
  std::vector<SecantPair> pairs;
  std::vector<Lifted> steps;  // of those pairs
  for (int i = 1; i < filters.count(); ++i) {
    const int depth = settings.order == SecantOrder::kFineFirst ? i : filters.count() - i;
    Lifted step(filters, depth, s.averages[depth]);
    if (settings.collinearity < 1) {
      const double limit = settings.collinearity * step.norm();
      const auto collinear = [&](const Lifted &other) {
        return std::abs(step.dot_with(other)) > limit * other.norm();
      };
      if (dot(s.averages[depth], s.moments[depth]) > limit * step_norm) continue;
      if (std::any_of(steps.begin(), steps.end(), collinear)) continue;
    }

    const Lifted change(filters, depth, y.averages[depth]);
    const double curvature = step.dot_with(change);
    if (!(curvature > settings.curvature * step.norm() * change.norm())) continue;

    const bool secant = settings.equation == SecantEquation::kSecant;
    const double factor = secant ? 1
                                 : eigenvalue(settings.equation, step.norm(), change.norm(), curvature,
                                              dot(s.averages[depth], y.moments[depth]));
    if (!(factor > 0 && factor < kInfinity)) continue;

    SecantPair pair{depth, clone(s.averages[depth]), Vector(s.averages[depth].space()), {}};
    scale(factor, (secant ? y : s).averages[depth], pair.y);
    steps.push_back(std::move(step));
    for (const Lifted &other : steps)
      pair.products.push_back(factor * other.dot_with(secant ? change : steps.back()));
    pairs.push_back(std::move(pair));
  }
  return pairs;
}

}  // namespace mlopt
