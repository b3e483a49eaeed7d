// Sharpens a blurred image u, with the area of its graph as a smoothed total variation:
//
//   f(u) = |T u - d|^2 / 2 + weight int sqrt(1 + |grad u|^2).
//
// T is a Gaussian blur of width 0.7 pixels over 5 x 5 of them, and d is T times a picture of four shapes. On a
// coarse level a pixel counts for the fine ones that it covers, and the blur is narrower in proportion.
#include <cmath>
#include <numbers>

#include "gallery/energies/area.hpp"

namespace mlopt::gallery {
namespace {

constexpr int kReach = 2;
constexpr int kCouplingReach = 2 * kReach;
constexpr int kCouplingWidth = 2 * kCouplingReach + 1;
constexpr double kBlurWidth = 0.7;

// A ring, a triangle, a cross and a soft spot, with grey values from 0 to 4.
double picture(const Point &p) {
  const double ring = std::hypot(p[0] - 0.3, p[1] - 0.7);
  if (ring < 0.2) return ring > 0.1 ? 2 : 1;
  if (p[0] > 0.13 && p[1] > 0.11 && p[0] + p[1] < 0.57) return 3;
  const double across = std::abs(p[0] - 0.72);
  const double up = std::abs(p[1] - 0.27);
  if (std::min(across, up) < 0.04 && std::max(across, up) < 0.17) return 4;
  const double spot = std::hypot(p[0] - 0.74, p[1] - 0.74) / 0.18;
  return spot < 1 ? 3 * std::pow(1 - spot * spot, 2) : 0;
}

// The blur along one axis, which is a symmetric band matrix.
class Blur {
 public:
  Blur(const Axis &axis, const Axis &finest) : count_(axis.count) {
    const auto bell = [](double distance) { return std::exp(-std::pow(distance / kBlurWidth, 2) / 2); };
    double sum = 0;
    double finest_sum = 0;
    for (int d = -kReach; d <= kReach; ++d) {
      sum += taps_[d + kReach] = bell(d * axis.spacing() / finest.spacing());
      finest_sum += bell(d) / (kBlurWidth * std::sqrt(2 * std::numbers::pi));
    }
    for (double &tap : taps_) tap *= finest_sum / sum;
  }

  // Neighbours along the axis lie `stride` values apart.
  std::vector<double> apply(const double *u, int64_t size, int64_t stride) const {
    std::vector<double> result(size);
    const int64_t run = count_ * stride;
    for (int64_t start = 0; start < size; start += run) {
      for (int d = -kReach; d <= kReach; ++d) {
        const int64_t shift = d * stride;
        const double tap = taps_[d + kReach];
        const int64_t end = start + std::min(run, run - shift);
        for (int64_t i = start + std::max<int64_t>(0, -shift); i < end; ++i) result[i] += tap * u[i + shift];
      }
    }
    return result;
  }

  // Row i of the matrix's square, centred on its diagonal.
  std::array<double, kCouplingWidth> squared_row(int64_t i) const {
    std::array<double, kCouplingWidth> row{};
    for (int d = -kReach; d <= kReach; ++d) {
      if (i + d < 0 || i + d >= count_) continue;
      for (int e = -kReach; e <= kReach; ++e) row[d + e + kCouplingReach] += taps_[d + kReach] * taps_[e + kReach];
    }
    return row;
  }

 private:
  int64_t count_;
  std::array<double, 2 * kReach + 1> taps_{};
};

class Deblur : public Problem {
 public:
  explicit Deblur(const Setting &setting)
      : Problem(setting),
        area_(setting, 0),
        area_weight_(parameter("weight")),
        pixel_weight_(grid().cell_volume() / setting.finest.cell_volume()),
        across_(grid().axes[0], setting.finest.axes[0]),
        up_(grid().axes[1], setting.finest.axes[1]),
        data_(blurred(sample(picture).data())) {}

  double evaluate(const double *x, double *g) const override {
    std::vector<double> residual = blurred(x);
    double squares = 0;
    for (size_t i = 0; i < residual.size(); ++i) {
      residual[i] -= data_[i];
      squares += residual[i] * residual[i];
    }
    const double area = area_.evaluate(x, g);
    if (g != nullptr) mix(residual, g);
    return pixel_weight_ * squares / 2 + area_weight_ * area;
  }

  void hessian_vector(const double *x, const double *v, double *hv) const override {
    area_.hessian_vector(x, v, hv);
    mix(blurred(v), hv);
  }

  std::vector<Offset> stencil() const override {
    std::vector<Offset> offsets;
    for (int j = -kCouplingReach; j <= kCouplingReach; ++j) {
      for (int i = -kCouplingReach; i <= kCouplingReach; ++i) offsets.push_back({i, j, 0});
    }
    return offsets;
  }

  void hessian(const double *x, double *values) const override {
    const std::vector<Offset> near = area_.stencil();
    std::vector<double> area_values(area_.entry_count());
    area_.hessian(x, area_values.data());
    const double *area_value = area_values.data();
    for (int64_t number = 0; number < grid().nodes(); ++number) {
      const Node node = grid().node(number);
      double *centre = values + kCouplingWidth * kCouplingWidth / 2;
      const auto along_x = across_.squared_row(node[0]);
      for (const double factor : up_.squared_row(node[1])) {
        for (const double entry : along_x) *values++ = pixel_weight_ * factor * entry;
      }
      for (const Offset &offset : near)
        centre[offset[0] + kCouplingWidth * offset[1]] += area_weight_ * *area_value++;
    }
  }

  std::vector<double> truth() const override { return sample(picture); }

 private:
  std::vector<double> blurred(const double *u) const {
    const int64_t n = grid().nodes();
    return up_.apply(across_.apply(u, n, 1).data(), n, grid().axes[0].count);
  }

  // Turns a derivative of the area into that of f, given what T is to be applied to once more.
  void mix(const std::vector<double> &residual, double *derivative) const {
    const std::vector<double> misfit = blurred(residual.data());
    for (size_t i = 0; i < misfit.size(); ++i)
      derivative[i] = area_weight_ * derivative[i] + pixel_weight_ * misfit[i];
  }

  AreaProblem area_;
  double area_weight_;
  double pixel_weight_;
  Blur across_;
  Blur up_;
  std::vector<double> data_;
};

}  // namespace

Definition define_deblur() {
  return {.name = "deblur",
          .summary = "image deblurring with a total-variation penalty",
          .dims = 2,
          .parameters = {{"weight", 1, 0, 1e6, "the factor on the penalty"}},
          .make = construct<Deblur>};
}

}  // namespace mlopt::gallery
