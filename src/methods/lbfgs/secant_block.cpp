#include "methods/lbfgs/secant_block.hpp"

namespace mlopt {

void SecantBlock::drop_first() {
  pairs_.erase(pairs_.begin());
  for (SecantPair &pair : pairs_) pair.products.erase(pair.products.begin());
}

std::vector<double> SecantBlock::first_loop(const SmoothingFilters &filters, Vector &v) const {
  std::vector<double> multiples = dots(filters, &SecantPair::s, v);
  for (int i = size() - 1; i >= 0; --i) {
    multiples[i] /= pairs_[i].curvature();
    for (int j = 0; j < i; ++j) multiples[j] -= multiples[i] * pairs_[i].products[j];
  }
  add(filters, &SecantPair::y, -1, multiples, v);
  return multiples;
}

void SecantBlock::second_loop(const SmoothingFilters &filters, const std::vector<double> &multiples,
                              Vector &v) const {
  std::vector<double> factors = dots(filters, &SecantPair::y, v);
  for (int i = 0; i < size(); ++i) {
    for (int j = 0; j < i; ++j) factors[i] += factors[j] * pairs_[i].products[j];
    factors[i] = multiples[i] - factors[i] / pairs_[i].curvature();
  }
  add(filters, &SecantPair::s, 1, factors, v);
}

int SecantBlock::deepest() const {
  int depth = 0;
  for (const SecantPair &pair : pairs_) depth = std::max(depth, pair.depth);
  return depth;
}

std::vector<double> SecantBlock::dots(const SmoothingFilters &filters, Side side, const Vector &v) const {
  const Pyramid moments = filters.moments(v, deepest());
  std::vector<double> result;
  result.reserve(pairs_.size());
  for (const SecantPair &pair : pairs_)
    result.push_back(dot(pair.*side, pair.depth == 0 ? v : moments[pair.depth]));
  return result;
}

void SecantBlock::add(const SmoothingFilters &filters, Side side, double sign, const std::vector<double> &factors,
                      Vector &v) const {
  Pyramid parts(deepest() + 1);
  for (int i = 0; i < size(); ++i) {
    const Vector &term = pairs_[i].*side;
    if (pairs_[i].depth == 0) {
      add_scaled(sign * factors[i], term, v);
    } else {
      parts[pairs_[i].depth] = Vector(term.space());
      scale(sign * factors[i], term, parts[pairs_[i].depth]);
    }
  }
  filters.add_prolonged(std::move(parts), v);
}

}  // namespace mlopt
