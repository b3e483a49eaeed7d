#include "subproblem/truncated_cg.hpp"

#include "subproblem/ritz_values.hpp"

namespace mlopt {
namespace {

// The inner products, in the region's norm, of the step s and the direction d.
struct Geometry {
  double s_dot_s = 0;
  double s_dot_d = 0;
  double d_dot_d = 0;

  double squared_norm_at(double length) const { return s_dot_s + length * (2 * s_dot_d + length * d_dot_d); }
};

void measure(const Operator *norm, const Vector &s, const Vector &d, bool first, Geometry &geometry) {
  Vector weighted;
  if (norm != nullptr) {
    weighted = Vector(d.space());
    norm->multiply(d, weighted);
  }
  const Vector &image = norm != nullptr ? weighted : d;
  geometry.s_dot_d = first ? 0 : dot(s, image);
  geometry.d_dot_d = dot(d, image);
}

class Iteration {
 public:
  Iteration(const Operator &hessian, const Vector &g, const CgSettings &settings)
      : hessian_(hessian), settings_(settings), d_(g.space()), work_(g.space()) {
    result_.step.s = Vector(g.space());
    result_.residual = Vector(g.space());
    scale(-1, g, result_.residual);
    progress().initial_residual_norm = progress().residual_norm = norm2(g);
  }

  CgResult run() {
    result_.end = progress().residual_norm > 0 ? CgEnd::kIterationLimit : CgEnd::kConverged;
    while (result_.end == CgEnd::kIterationLimit && progress().iterations < settings_.max_iterations) {
      result_.end = next_direction() ? advance() : CgEnd::kBreakdown;
    }
    if (!moved_) fill(0, result_.step.s);
    result_.step.predicted_decrease = progress().predicted_decrease;
    result_.step.norm = std::sqrt(std::max(0.0, geometry_.s_dot_s));
    if (result_.end == CgEnd::kNegativeCurvature) result_.direction = std::move(d_);
    return std::move(result_);
  }

 private:
  CgProgress &progress() { return result_.progress; }

  bool next_direction() {
    const Vector &r = result_.residual;
    const bool first = progress().iterations == 0;
    Vector &target = first ? d_ : work_;
    // With no preconditioner, the squares of a gradient of extreme size would be out of range.
    const double size = progress().initial_residual_norm;
    const bool plain = settings_.preconditioner == nullptr && size > 1e-60 && size < 1e60;
    if (!plain)
      settings_.preconditioner != nullptr ? settings_.preconditioner->multiply(r, target)
                                          : scale(1 / size, r, target);
    const Vector &z = plain ? r : target;
    const double previous = r_dot_z_;
    r_dot_z_ = plain ? progress().residual_norm * progress().residual_norm : dot(r, z);
    if (!(r_dot_z_ > 0 && r_dot_z_ < kInfinity)) return false;
    conjugacy_ = first ? 0 : r_dot_z_ / previous;
    first ? copy(z, d_) : combine(1, z, conjugacy_, d_, d_);
    return true;
  }

  void move(double length, double curvature) {
    moved_ ? add_scaled(length, d_, result_.step.s) : scale(length, d_, result_.step.s);
    moved_ = true;
    geometry_.s_dot_s = geometry_.squared_norm_at(length);
    progress().previous_decrease = progress().last_decrease;
    progress().last_decrease = length * (r_dot_z_ - length * curvature / 2);
    progress().predicted_decrease += progress().last_decrease;
  }

  // kIterationLimit stands for "not finished".
  CgEnd advance() {
    if (settings_.is_rounding && settings_.is_rounding(progress(), r_dot_z_, d_)) return CgEnd::kConverged;
    const double curvature = hessian_.apply_and_dot(d_, work_);
    if (!std::isfinite(curvature)) return CgEnd::kBreakdown;
    ++progress().iterations;
    const double radius = settings_.radius;
    if (radius < kInfinity) measure(settings_.norm, result_.step.s, d_, !moved_, geometry_);
    const double length = r_dot_z_ / curvature;
    const bool convex = curvature > 0 && length < kInfinity;
    if (!convex || (radius < kInfinity && geometry_.squared_norm_at(length) >= radius * radius)) {
      if (radius < kInfinity) {
        move(distance_to_boundary(geometry_.s_dot_s, geometry_.s_dot_d, geometry_.d_dot_d, radius), curvature);
        result_.step.on_boundary = true;
      }
      result_.curvature = curvature;
      return convex ? CgEnd::kBoundary : CgEnd::kNegativeCurvature;
    }
    move(length, curvature);
    progress().residual_norm = add_scaled_and_norm(-length, work_, result_.residual);
    if (settings_.is_done) {
      ritz_.add_iteration(length, conjugacy_);
      progress().smallest_ritz_value = ritz_.smallest();
      progress().largest_ritz_value = ritz_.largest();
      if (settings_.is_done(progress(), result_.step.s, length, d_)) return CgEnd::kConverged;
    }
    const bool small = progress().residual_norm <= settings_.relative_residual * progress().initial_residual_norm;
    return small ? CgEnd::kConverged : CgEnd::kIterationLimit;
  }

  const Operator &hessian_;
  const CgSettings &settings_;
  CgResult result_;
  Vector d_;
  Vector work_;  // the preconditioned residual, and then H d
  Geometry geometry_;
  RitzValues ritz_;
  double r_dot_z_ = 0;
  double conjugacy_ = 0;
  bool moved_ = false;
};

}  // namespace

CgResult truncated_cg(const Operator &hessian, const Vector &g, const CgSettings &settings) {
  return Iteration(hessian, g, settings).run();
}

double distance_to_boundary(double s_dot_s, double s_dot_d, double d_dot_d, double radius) {
  if (!(d_dot_d > 0)) return 0;
  const double d_norm = std::sqrt(d_dot_d);
  const double along = s_dot_d / d_norm;
  const double room = std::max(0.0, radius * radius - s_dot_s);
  const double root = std::sqrt(along * along + room);
  return (along > 0 ? room / (along + root) : root - along) / d_norm;  // each form avoids cancellation
}

}  // namespace mlopt
