#include "methods/lbfgs/smoothing_filters.hpp"

#include "linalg/measures.hpp"

namespace mlopt {
namespace {

constexpr int kPowerIterations = 10;

// A little more than the largest eigenvalue of P' M P, for the diagonal M of the masses.
double largest_galerkin_mass(const Transfer &transfer, const Vector &masses) {
  return 1.2 * spectral_radius(transfer.coarse(), kPowerIterations, [&](const Vector &x, Vector &image) {
           Vector fine = transfer.prolonged(x);
           multiply_entries(masses, fine, fine);
           transfer.restrict(fine, image);
         });
}

// A diagonal matrix that is no less than P' M P.
Vector coarse_masses(const Transfer &transfer, const Vector &masses) {
  Vector lumped = transfer.restricted(masses);
  scale(max_entry(transfer.prolonged(filled(transfer.coarse(), 1))), lumped);
  // Lumping means nothing if the weights of a column cancel, as those of a rotation do.
  if (!(min_entry(lumped) > 0)) fill(largest_galerkin_mass(transfer, masses), lumped);
  return lumped;
}

}  // namespace

SmoothingFilters::SmoothingFilters(const Levels &levels, int top, int count, bool with_mass_matrices)
    : weights_(1) {
  const int end = top + std::min(count, levels.count() - top);
  Vector masses;
  for (int level = top; level + 1 < end; ++level) {
    const Transfer &transfer = *transfers_.emplace_back(levels.uniform_transfer(level));
    if (!masses) masses = filled(transfer.fine(), 1);
    masses = coarse_masses(transfer, masses);
    Vector &weights = weights_.emplace_back(filled(transfer.coarse(), 1));
    divide_entries(weights, masses, weights);
  }

  std::unique_ptr<Matrix> identity = with_mass_matrices && !transfers_.empty() ? levels.identity(top) : nullptr;
  if (!identity) return;
  mass_matrices_.push_back(std::move(identity));
  for (const auto &transfer : transfers_) mass_matrices_.push_back(transfer->galerkin(*mass_matrices_.back()));
  mass_matrices_.front().reset();
}

Pyramid SmoothingFilters::moments(const Vector &v, int deepest) const {
  Pyramid result(deepest + 1);
  for (int d = 1; d <= deepest; ++d) result[d] = transfers_[d - 1]->restricted(d == 1 ? v : result[d - 1]);
  return result;
}

Filtered SmoothingFilters::filtered(const Vector &v) const {
  Filtered result{moments(v, count() - 1), Pyramid(count())};
  for (int d = 1; d < count(); ++d) {
    result.averages[d] = Vector(weights_[d].space());
    multiply_entries(weights_[d], result.moments[d], result.averages[d]);
  }
  return result;
}

void SmoothingFilters::add_prolonged(Pyramid parts, Vector &v) const {
  for (int d = static_cast<int>(parts.size()) - 1; d > 0; --d) {
    if (!parts[d]) continue;
    Vector &above = d == 1 ? v : parts[d - 1];
    if (!above) above = zeros(transfers_[d - 1]->fine());
    transfers_[d - 1]->prolong_add(parts[d], above);
  }
}

Pyramid SmoothingFilters::moments_of_prolonged(int depth, const Vector &coarse) const {
  Pyramid result(count());
  Vector &own = result[depth];
  if (mass_matrices_.empty()) {
    for (int d = depth - 1; d >= 0; --d) own = transfers_[d]->prolonged(own ? own : coarse);
    for (int d = 0; d < depth; ++d) own = transfers_[d]->restricted(own);
  } else {
    own = Vector(coarse.space());
    mass_matrices_[depth]->multiply(coarse, own);
  }
  for (int d = depth + 1; d < count(); ++d) result[d] = transfers_[d - 1]->restricted(result[d - 1]);
  return result;
}

}  // namespace mlopt
