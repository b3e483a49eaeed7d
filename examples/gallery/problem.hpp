// A gallery problem on one mesh: f, its derivatives, and what else mlopt can be told about it.
// Every method may be called from several threads at once.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "gallery/grid.hpp"

namespace mlopt::gallery {

// The most that a problem can say about its Hessian, or the way in which it is handed to mlopt.
enum class Hessian { kGradient, kProduct, kEntries };

using Size = std::vector<int64_t>;
using Parameters = std::map<std::string, double>;

struct SparseRows {
  int64_t column_count = 0;
  std::vector<int64_t> row_start{0};
  std::vector<int64_t> columns;
  std::vector<double> values;  // empty in a pattern
};

// An empty vector is no bound.
struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;
};

// The first nodes are the unknowns, and the rest are held at zero.
struct Mesh {
  std::vector<std::array<double, 2>> points;
  std::vector<std::array<int64_t, 3>> triangles;
};

struct Definition;

// Which problem, on which mesh.
struct Setting {
  const Definition *definition = nullptr;
  Size size;              // of the finest level, as the user gave it
  Parameters parameters;  // complete
  int level = 0;
  Grid grid;
  Grid finest;
};

class Problem {
 public:
  explicit Problem(Setting setting) : setting_(std::move(setting)) {}
  virtual ~Problem() = default;
  Problem(const Problem &) = delete;
  Problem &operator=(const Problem &) = delete;

  const Setting &setting() const { return setting_; }
  const Definition &definition() const { return *setting_.definition; }
  const Grid &grid() const { return setting_.grid; }
  double parameter(const std::string &name) const { return setting_.parameters.at(name); }

  virtual int64_t unknowns() const { return grid().unknowns(); }

  // Returns f, and writes g unless it is null.
  virtual double evaluate(const double *x, double *g) const = 0;

  // These two throw if definition().hessian does not reach them.
  virtual void hessian_vector(const double *x, const double *v, double *hv) const;
  // The order is that of mlopt_problem_set_hessian. An entry that reaches beyond the grid need not be zero.
  virtual void hessian(const double *x, double *values) const;

  // Where the entries lie: a stencil on a grid, and otherwise a whole symmetric pattern with sorted rows.
  virtual std::vector<Offset> stencil() const { return {}; }
  virtual const SparseRows *sparsity() const { return nullptr; }
  int64_t entry_count() const;

  virtual Bounds bounds() const { return {}; }
  // The problem's own prolongations, finest first.
  virtual std::vector<SparseRows> prolongations() const { return {}; }
  // Vectors of unknowns() entries, one after another.
  virtual std::vector<double> near_null_space() const { return {}; }
  virtual const Mesh *mesh() const { return nullptr; }

  // Uniform in [0, 1), unless the problem's source says otherwise.
  virtual std::vector<double> random_start(uint64_t seed) const;
  // The function from which the problem's data were made, or nothing.
  virtual std::vector<double> truth() const { return {}; }

 protected:
  // A function's values at the nodes of the grid.
  std::vector<double> sample(const std::function<double(const Point &)> &function) const;

 private:
  Setting setting_;
};

struct ParameterDefinition {
  const char *name;
  double default_value;
  double least;
  double most;
  const char *help;
};

constexpr std::array<int, 2> kFreeSides = {MLOPT_BOUNDARY_FREE, MLOPT_BOUNDARY_FREE};

// A problem's entry in the catalog.
struct Definition {
  const char *name = "";
  const char *summary = "";
  int dims = 0;  // 0 if the unknowns form no grid
  int fields = 1;
  std::array<std::array<int, 2>, 3> sides = {};  // low and high on each axis; fixed by default
  int64_t default_size = 255;
  Hessian hessian = Hessian::kEntries;
  bool coarse_evaluation = true;
  std::vector<ParameterDefinition> parameters = {};
  std::unique_ptr<Problem> (*make)(const Setting &) = nullptr;
};

template <class Concrete>
std::unique_ptr<Problem> construct(const Setting &setting) {
  return std::make_unique<Concrete>(setting);
}

// Numbers uniform in [0, 1), the same on every platform.
std::vector<double> uniform_numbers(int64_t count, uint64_t seed);

}  // namespace mlopt::gallery
