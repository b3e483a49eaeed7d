// A convex energy on a 2D grid whose minimizer is known, since the load is made from it:
//   f(x) = shift + scale * (u'Au/2 + sum of area * e^u - load'u),  u = x / unit,
// where A is the five-point stencil. It can be supplied in each of the ways that the interface offers.
#pragma once

#include <array>
#include <functional>

#include "api/handles.hpp"

namespace api_test {

enum class Source { kGradient, kProducts, kEntries };

struct Supply {
  Source source = Source::kGradient;
  int64_t nx = 23;
  int64_t ny = 18;
  bool together = true;  // f and g from one callback
  bool grid = true;      // if not, it has a sparsity pattern and no levels
  bool coarse = false;
  bool bounds = false;  // an upper bound that holds the middle of the domain
};

// A callback's call, once its results are written.
struct Call {
  enum Kind { kObjective, kGradient, kBoth, kProduct, kEntries } kind;
  int level;
  const double *x;
  double *f;       // or null
  double *output;  // g, the product, the entries, or null
  int64_t output_size;
};

class Energy {
 public:
  explicit Energy(const Supply &supply = {});

  operator mlopt_problem *() const { return problem_; }
  int64_t size() const { return supply_.nx * supply_.ny; }
  Values zeros() const { return Values(size()); }
  Values random_point(double size, unsigned seed = 1) const;
  Values solution() const;
  double value(const double *x) const { return evaluate(0, x, nullptr); }
  const Values &upper() const { return upper_; }
  const Values &multipliers() const { return multipliers_; }

  double scale = 1;
  double shift = 0;
  double unit = 1;
  // May change the results, and gives the callback's return value.
  std::function<int(const Call &call)> hook;
  int64_t calls = 0;
  int64_t calls_out_of_bounds = 0;

 private:
  struct Level {
    int64_t nx;
    int64_t ny;
    Values exact;
    Values load;

    double area() const { return 1.0 / static_cast<double>((nx + 1) * (ny + 1)); }
    // The unknowns of the stencil, centre first, and -1 beyond the sides.
    std::array<int64_t, 5> neighbours(int64_t i) const;
    double laplacian(const double *v, int64_t i) const;
  };
  void add_level(int64_t nx, int64_t ny);
  void declare_structure();
  void set_callbacks();
  double evaluate(int level, const double *x, double *g) const;
  int finish(const Call &call);

  Supply supply_;
  Problem problem_;
  std::vector<Level> levels_;
  Values upper_;
  Values multipliers_;
};

std::string describe(const Supply &supply);

}  // namespace api_test
