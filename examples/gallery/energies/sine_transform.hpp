// The orthonormal sine transform of n points, which is its own inverse. Its mode k = 0, 1, ... is the eigenvector
// of the (-1, 2, -1) stencil with the eigenvalue 4 sin^2(pi (k + 1) / (2 n + 2)). It takes n^2 operations.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

namespace mlopt::gallery {

class SineTransform {
 public:
  explicit SineTransform(int64_t n) : n_(n), sines_(2 * n + 2) {
    const double norm = std::sqrt(2 / static_cast<double>(n + 1));
    for (int64_t i = 0; i < 2 * n + 2; ++i) sines_[i] = norm * std::sin(angle(i));
  }

  double eigenvalue(int64_t mode) const { return 4 * std::pow(std::sin(angle(mode + 1) / 2), 2); }

  // Each of the n points holds `width` consecutive values, which are transformed side by side.
  std::vector<double> operator()(const double *values, int64_t width = 1) const {
    std::vector<double> result(n_ * width);
    const int64_t period = 2 * n_ + 2;
    for (int64_t mode = 0; mode < n_; ++mode) {
      double *sum = &result[mode * width];
      int64_t phase = 0;
      for (int64_t point = 0; point < n_; ++point) {
        phase += mode + 1;
        if (phase >= period) phase -= period;
        const double sine = sines_[phase];
        for (int64_t i = 0; i < width; ++i) sum[i] += sine * values[point * width + i];
      }
    }
    return result;
  }

 private:
  double angle(int64_t i) const { return std::numbers::pi * static_cast<double>(i) / static_cast<double>(n_ + 1); }

  int64_t n_;
  std::vector<double> sines_;
};

}  // namespace mlopt::gallery
