#include "objective/derivative_check.hpp"

#include "linalg/box.hpp"
#include "linalg/csr_algebra.hpp"
#include "linalg/error.hpp"
#include "objective/difference_ladder.hpp"
#include "objective/line_probe.hpp"
#include "objective/pattern_recovery.hpp"

namespace mlopt {
namespace {

// A derivative is wrong from this relative error on. One wrong entry of g among many is a smaller share of the
// slope, so it is looked for from the second.
constexpr double kWrongFrom = 1e-5;
constexpr double kSuspectFrom = 1e-7;
constexpr double kUnwritten = 0x1.5a5a5ap900;
constexpr Index kFewUnknowns = 8;

// A point, and a direction along which it has room for differences.
class Examination {
 public:
  Examination(UserObjective &objective, const DeclaredStructure &structure, const Vector &x, bool nearby);

  bool defined() const { return defined_; }
  // Whether f was defined around the point.
  bool check_gradient();
  void check_product(const Operator &hessian, std::string_view source);
  void check_pattern();
  const Vector &point() const { return at_.x; }

 private:
  void lengthen_timid_direction();
  std::optional<Comparison> compare_slope(const Vector &direction, double step);
  Comparison slope_of_range(Index begin, Index end, double step);
  Index worst_gradient_entry(const Comparison &whole);
  void require_written(const Vector &result, std::string_view name) const;
  std::string unknown_text(Index i) const;
  template <class... Pieces>
  [[noreturn]] void report(const Pieces &...pieces) const {
    const int level = space_.level();
    fail(MLOPT_ERROR_DERIVATIVES, level > 0 ? text("on level ", level, ", ") : "", moved_ ? "near x, " : "at x, ",
         pieces...);
  }

  UserObjective &objective_;
  const DeclaredStructure &structure_;
  const Space &space_;
  Iterate at_;
  Vector direction_;
  double shortest_step_ = 0x1p-40;
  bool moved_ = false;
  bool defined_ = false;
};

Examination::Examination(UserObjective &objective, const DeclaredStructure &structure, const Vector &x, bool nearby)
    : objective_(objective),
      structure_(structure),
      space_(objective.space()),
      at_{random_vector(space_, 5), filled(space_, kUnwritten)},
      direction_(random_vector(space_, nearby ? 6 : 7)) {
  const double size = norm_inf(x);
  const double common = nearby && size > 0 ? size : std::max(size, 1.0);
  const Box *box = objective.bounds();
  space_.for_each([&](Index i) {
    double reach = nearby && x[i] != 0 ? std::abs(x[i]) : common;
    at_.x[i] = nearby ? x[i] + 4 * kLongestDifferenceStep * reach * at_.x[i] : x[i];
    if (box != nullptr) {
      reach = std::min(reach, (box->upper[i] - box->lower[i]) / (8 * kLongestDifferenceStep));
      const double margin = 2 * kLongestDifferenceStep * reach;
      at_.x[i] = std::min(std::max(at_.x[i], box->lower[i] + margin), box->upper[i] - margin);
    }
    direction_[i] = reach * (direction_[i] + std::copysign(1.0, direction_[i])) / 2;
  });
  if (!nearby) shortest_step_ = std::max(0x1p-56, shortest_step_ * size / common);
  moved_ = distance_inf(at_.x, x) > 0;
  defined_ = objective.evaluate(at_.x, &at_.f, &at_.g);
  if (defined_) require_written(at_.g, "the gradient");
}

void Examination::require_written(const Vector &result, std::string_view name) const {
  const Peak left = space_.peak([&](Index i) { return result[i] == kUnwritten ? 1 : -kInfinity; });
  if (left.index >= 0) report(name, " is not written, or is only added to, at ", unknown_text(left.index));
}

std::string Examination::unknown_text(Index i) const {
  std::string place;
  if (const std::optional<Grid> &grid = structure_.grid) {
    place = grid->fields > 1 ? text("field ", i % grid->fields, " of node ") : "node ";
    const Shape node = grid->coordinates(i / grid->fields);
    for (int axis = 0; axis < grid->dims; ++axis) place += text(axis > 0 ? "," : "", node[axis]);
    place += ", ";
  }
  return text("unknown ", i, " (", place, "counting from 0)");
}

std::optional<Comparison> Examination::compare_slope(const Vector &direction, double step) {
  std::array<double, 4> rises{};
  for (std::size_t k = 0; k < rises.size(); ++k) {
    const Vector point = point_along(objective_, at_.x, kDifferenceNodes[k] * step, direction);
    if (!objective_.evaluate(point, &rises[k], nullptr)) return std::nullopt;
    rises[k] -= at_.f;
  }
  const Quotient quotient = five_point_quotient(rises, step);
  Vector terms(space_);
  multiply_entries(at_.g, direction, terms);
  // At a solution g is all rounding, and only the curvature tells how large that may be.
  const double extent = std::max(step / kLongestDifferenceStep, norm_inf(at_.x) / norm_inf(direction_));
  const double floor = kWrongFrom * std::abs(quotient.curvature) * extent / std::sqrt(space_.global_size());
  return Comparison{step, quotient.slope - dot(at_.g, direction),
                    quotient.uncertainty + kEpsilon * std::abs(at_.f) / step,
                    std::max(norm2(terms), std::abs(quotient.slope)) + floor, rises == std::array<double, 4>{}};
}

Comparison Examination::slope_of_range(Index begin, Index end, double step) {
  Vector part(space_);
  const Index first = space_.first();
  space_.for_each([&](Index i) { part[i] = first + i >= begin && first + i < end ? direction_[i] : 0; });
  return compare_slope(part, step).value_or(Comparison{});
}

// Follows the half with the larger mismatch, and tries the last few unknowns one by one.
Index Examination::worst_gradient_entry(const Comparison &whole) {
  Index begin = 0;
  Index end = space_.global_size();
  for (double mismatch = whole.mismatch; end - begin > kFewUnknowns;) {
    const Index middle = begin + (end - begin) / 2;
    const double left = slope_of_range(begin, middle, whole.step).mismatch;
    const bool go_left = std::abs(left) >= std::abs(mismatch - left);
    (go_left ? end : begin) = middle;
    mismatch = go_left ? left : mismatch - left;
  }
  Peak worst{0, begin};
  for (Index i = begin; i < end; ++i) {
    const double error = std::abs(slope_of_range(i, i + 1, whole.step).mismatch / entry(direction_, i));
    if (error > worst.value) worst = {error, i};
  }
  return worst.index;
}

// A point says nothing of its own scale if it is zero, and f may be mostly a constant.
void Examination::lengthen_timid_direction() {
  constexpr double kStretch = 64;
  for (int k = 0; k < 6 && objective_.bounds() == nullptr; ++k) {
    double f = 0;
    if (!objective_.evaluate(point_along(objective_, at_.x, kLongestDifferenceStep, direction_), &f, nullptr))
      return;
    if (std::abs(f - at_.f) > kSuspectFrom * std::abs(at_.f)) return;
    scale(kStretch, direction_);
    shortest_step_ /= kStretch;
  }
}

bool Examination::check_gradient() {
  lengthen_timid_direction();
  const LadderResult verdict =
      descend_ladder([&](double step) { return compare_slope(direction_, step); }, shortest_step_, kSuspectFrom);
  if (!verdict.mismatch) return verdict.measured;
  const Comparison &whole = *verdict.mismatch;
  const Index i = worst_gradient_entry(whole);
  const Comparison alone = slope_of_range(i, i + 1, whole.step);
  const double typical = std::max(alone.scale, whole.scale / std::sqrt(space_.global_size()));
  if (std::abs(whole.mismatch) <= kWrongFrom * whole.scale &&
      std::abs(alone.mismatch) <= kWrongFrom * typical + alone.uncertainty) {
    return true;
  }
  const double claimed = entry(at_.g, i);
  report("the gradient does not match f, worst at ", unknown_text(i), ": it is ", general_text(claimed, 8),
         " where differences of f give ", general_text(claimed + alone.mismatch / entry(direction_, i), 8));
}

void Examination::check_product(const Operator &hessian, std::string_view source) {
  Vector claimed = filled(space_, kUnwritten);
  hessian.multiply(direction_, claimed);
  require_written(claimed, source);
  Vector measured(space_);
  Peak worst;
  const auto compare = [&](double step) -> std::optional<Comparison> {
    std::array<Vector, 4> g;
    for (std::size_t k = 0; k < g.size(); ++k) {
      g[k] = Vector(space_);
      const Vector point = point_along(objective_, at_.x, kDifferenceNodes[k] * step, direction_);
      if (!objective_.evaluate(point, nullptr, &g[k])) return std::nullopt;
    }
    Vector &uncertainty = g[0];
    space_.for_each([&](Index i) {
      const double centre = at_.g[i];
      const Quotient quotient =
          five_point_quotient({g[0][i] - centre, g[1][i] - centre, g[2][i] - centre, g[3][i] - centre}, step);
      const bool fixed = direction_[i] == 0;
      measured[i] = fixed ? claimed[i] : quotient.slope;
      uncertainty[i] = fixed ? 0 : quotient.uncertainty + kEpsilon * std::abs(centre) / step;
    });
    worst = space_.peak([&](Index i) { return std::abs(measured[i] - claimed[i]); });
    return Comparison{step, worst.value, norm_inf(uncertainty), std::max(norm_inf(claimed), norm_inf(measured)),
                      distance_inf(g[3], at_.g) == 0};
  };
  const LadderResult verdict = descend_ladder(compare, shortest_step_, kWrongFrom);
  if (!verdict.mismatch) return;
  compare(verdict.mismatch->step);
  report(source, " does not match the gradient, worst in the row of ", unknown_text(worst.index),
         ": along a random direction it gives ", general_text(entry(claimed, worst.index), 8),
         " where differences of g give ", general_text(entry(measured, worst.index), 8));
}

// A matrix recovered within the pattern misses the true product in the rows that lack an entry, and in the rows
// that took the entry for their own. A row is convicted only by its own column.
void Examination::check_pattern() {
  const Hessian hessian = objective_.abilities().hessian_vector ? objective_.hessian_from_products(at_.x)
                                                                : objective_.hessian_from_differences(at_.x, at_.g);
  const auto recovered =
      make_pattern_recovery(structure_.pattern)->recover(*hessian.product, hessian.relative_error);
  if (!recovered.matrix) return;
  const Vector probe = random_vector(space_, 8);
  Vector misses(space_);
  Vector column(space_);
  recovered.matrix->multiply(probe, misses);
  hessian.product->multiply(probe, column);
  add_scaled(-1, column, misses);
  const double noticeable = std::max(kWrongFrom, 10 * hessian.relative_error) * norm_inf(column);
  for (Index attempt = 0; attempt < kFewUnknowns; ++attempt) {
    const Peak row = space_.peak([&](Index i) { return std::abs(misses[i]); });
    if (row.value <= noticeable) return;
    set_entry(row.index, 0, misses);
    hessian.product->multiply(axis_vector(space_, row.index), column);
    const Peak outside = space_.peak(
        [&](Index j) { return find_entry(*structure_.pattern, row.index, j) < 0 ? std::abs(column[j]) : 0; });
    if (outside.value <= noticeable / 4) continue;
    report("the Hessian couples ", unknown_text(row.index), " to ", unknown_text(outside.index), " by ",
           entry(column, outside.index), ", but the declared stencil or pattern has no such entry");
  }
}

Hessian entries_at(UserObjective &objective, const Vector &x) {
  try {
    return objective.hessian_from_entries(x);
  } catch (const Failure &failure) {  // entries that are not symmetric
    if (failure.status() != MLOPT_ERROR_ARGUMENT) throw;
    fail(MLOPT_ERROR_DERIVATIVES, failure.what());
  }
}

}  // namespace

void check_derivatives(UserObjective &objective, const Vector &x, const DeclaredStructure &structure) {
  Vector start = clone(x);
  if (objective.bounds() != nullptr) project(*objective.bounds(), start);
  const Function::Abilities &abilities = objective.abilities();
  bool measured = false;
  for (const bool nearby : {false, true}) {
    Examination examination(objective, structure, start, nearby);
    if (!examination.defined() && !nearby) objective.iterate_at(clone(start), "x");
    if (!examination.defined() || !examination.check_gradient()) continue;
    measured = true;
    const Vector &point = examination.point();
    if (abilities.hessian_vector) {
      examination.check_product(*objective.hessian_from_products(point).product, "the Hessian-vector product");
    }
    if (structure.pattern) examination.check_pattern();
    if (abilities.hessian_entries) {
      examination.check_product(*entries_at(objective, point).product, "the matrix of the Hessian's entries");
    }
  }
  if (!measured) {
    fail(MLOPT_ERROR_NOT_FINITE, "f is undefined all around x, so nothing could be checked; expected a point ",
         "inside its domain");
  }
}

}  // namespace mlopt
