#include "objective/difference_hessian.hpp"

#include "linalg/box.hpp"
#include "linalg/error.hpp"

namespace mlopt {
namespace {

constexpr double kGoodError = 1e-8;
constexpr double kPoorError = 1e-6;
constexpr Index kFewUnknowns = 100;
constexpr double kStride = 32;
constexpr int kMaxStrides = 12;

double power_of_two_below(double value) { return std::ldexp(1, std::ilogb(value)); }

[[noreturn]] void fail_undefined() {
  fail(MLOPT_ERROR_NOT_FINITE,
       "the gradient is undefined on both sides of the current point, so its differences give no Hessian");
}

class DifferenceProduct final : public Operator {
 public:
  // Next to a bound, the differences are taken at a point one step inside it. If `relative`, each unknown's step
  // is in proportion to its size.
  DifferenceProduct(Objective &objective, const Vector &x, const Vector &g, double length, bool relative)
      : Operator(x.space()), objective_(objective), x_(clone(x)), g_(clone(g)), length_(length) {
    if (relative) {
      shares_ = Vector(x.space());
      scale(1 / norm_inf(x), x, shares_);
      replace_zeros(1, shares_);
    }
    if (objective.bounds() == nullptr) return;
    roomy_ = retreat_from_bounds(*objective.bounds(), length, x_);
    if (distance_inf(x_, x) > 0) defined_ = objective.evaluate(x_, nullptr, &g_);
  }

  void multiply(const Vector &v, Vector &product) const override {
    for (const double share : {1.0, 0x1p-5, 0x1p-10}) {
      if (difference(v, share * length_, product)) return;
    }
    fail_undefined();
  }

  // Forwards, or else backwards.
  bool difference(const Vector &v, double length, Vector &product) const {
    if (shares_) divide_entries(v, shares_, product);
    const double size = norm_inf(shares_ ? product : v);
    if (size < std::numeric_limits<double>::min() || size == kInfinity) {
      scale(0, v, product);
      return true;
    }
    if (!defined_) return false;
    const double t = power_of_two_below(length / size);
    return quotient(v, t, product) || quotient(v, -t, product);
  }

 private:
  bool quotient(const Vector &v, double t, Vector &product) const {
    Vector point(space());
    if (roomy_) multiply_entries(roomy_, v, point);
    combine(1, x_, t, roomy_ ? point : v, point);
    if (roomy_) project(*objective_.bounds(), point);
    if (!objective_.evaluate(point, nullptr, &product)) return false;
    combine(1 / t, product, -1 / t, g_, product);
    if (roomy_) multiply_entries(roomy_, product, product);
    return true;
  }

  Objective &objective_;
  Vector x_;
  Vector g_;
  Vector shares_;  // of the step that each unknown may take, up to sign, unless all may take the whole
  Vector roomy_;   // with bounds, 0 for the unknowns that have no room for a step
  double length_;
  bool defined_ = true;
};

struct Candidate {
  std::shared_ptr<DifferenceProduct> product;
  double length = 0;
  double error = kInfinity;
};

Candidate measured(Objective &objective, const Vector &x, const Vector &g, const Vector &probe, double length,
                   bool relative = false) {
  Candidate candidate{std::make_shared<DifferenceProduct>(objective, x, g, length, relative), length};
  Vector whole(x.space());
  Vector half(x.space());
  if (candidate.product->difference(probe, length, whole) &&
      candidate.product->difference(probe, length / 2, half)) {
    // A gradient that does not change says only that the step may be too short.
    const double size = std::max(norm_inf(whole), norm_inf(half));
    candidate.error = size > 0 ? 2 * distance_inf(whole, half) / size : 4;
  }
  return candidate;
}

}  // namespace

Hessian difference_hessian(Objective &objective, const Vector &x, const Vector &g, DifferenceStep &step) {
  const Vector probe = random_vector(x.space(), 1);
  const double size = norm_inf(x);
  const double shortest = std::max(0x1p-44 * size, 0x1p-500);
  const double longest = 0x1p-8 * std::max(size, 1.0);
  const double first = step.length > 0 ? step.length : 0x1p-22 * (size > 0 ? size : 1);
  Candidate best = measured(objective, x, g, probe, power_of_two_below(std::clamp(first, shortest, longest)));

  const double enough = step.error < 1e-3 ? std::max(kGoodError, 4 * step.error) : kGoodError;
  for (const double stride : {1 / kStride, kStride}) {
    const double origin = best.length;
    double length = origin * stride;
    for (int k = 0; k < kMaxStrides && best.error > enough && length >= shortest && length <= longest; ++k) {
      Candidate next = measured(objective, x, g, probe, length);
      const bool lost = best.error > 0.1;  // no trend can be read from errors this large
      if (next.error < best.error / 2) {
        best = std::move(next);
      } else if (!lost) {
        break;
      }
      length *= stride;
    }
    if (best.length != origin && best.error <= 0.1) break;
  }
  step = {best.length, best.error};
  // The few unknowns of a small problem may each have their own unit, and then no one step suits them all.
  if (best.error > kPoorError && size > 0 && x.space().global_size() <= kFewUnknowns &&
      objective.bounds() == nullptr) {
    Candidate relative = measured(objective, x, g, probe, 0x1p-24 * size, true);
    if (relative.error < best.error / 2) best = std::move(relative);
  }
  if (best.error == kInfinity) fail_undefined();
  return {best.product, nullptr, std::clamp(best.error, 1e-10, 1e-2)};
}

}  // namespace mlopt
