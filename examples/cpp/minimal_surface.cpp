// The minimal surface over the unit square that spans the arches u = x(1-x) on y = 0 and y = 1.
//
//   c++ -std=c++20 minimal_surface.cpp $(pkg-config --cflags --libs mlopt) && ./a.out
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <mlopt.hpp>
#include <vector>

int main() {
  constexpr int kSide = 100;  // unknowns on each axis; the nodes -1 and kSide lie on the boundary
  constexpr double kSpacing = 1.0 / (kSide + 1);

  mlopt::Problem problem = mlopt::Problem::grid({kSide, kSide});
  problem.set_objective_gradient([](mlopt::ConstSpan u, mlopt::Span g) {
    const auto inside = [](int i, int j) { return std::min(i, j) >= 0 && std::max(i, j) < kSide; };
    const auto height = [&](int i, int j) {
      const double x = (i + 1) * kSpacing;
      return inside(i, j) ? u[i + kSide * j] : x * (1 - x);
    };
    const auto add_force = [&](int i, int j, double force) {
      if (inside(i, j)) g[i + kSide * j] += force;
    };
    // The area over the triangle with the corners (i, j), (i + s, j) and (i, j + s).
    const auto triangle = [&](int i, int j, int s) {
      const double rise_x = height(i + s, j) - height(i, j), rise_y = height(i, j + s) - height(i, j);
      const double length = std::sqrt(kSpacing * kSpacing + rise_x * rise_x + rise_y * rise_y);
      const double weight = kSpacing / 2 / length;
      add_force(i, j, -weight * (rise_x + rise_y));
      add_force(i + s, j, weight * rise_x);
      add_force(i, j + s, weight * rise_y);
      return kSpacing / 2 * length;
    };
    std::ranges::fill(g, 0);
    double area = 0;
    for (int j = 0; j <= kSide; ++j) {
      for (int i = 0; i <= kSide; ++i) area += triangle(i - 1, j - 1, 1) + triangle(i, j, -1);
    }
    return area;
  });

  std::vector<double> u(kSide * kSide);
  mlopt::Solver solver(problem);
  if (const mlopt::Outcome outcome = solver.minimize(u); !outcome) {
    std::fprintf(stderr, "%s\n", outcome.message.c_str());
    return 1;
  }
  std::printf("area %.9f, height at the centre %.6f\n", solver.statistic("objective"), u[49 + kSide * 49]);
}
