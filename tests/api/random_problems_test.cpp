// Seeded random problems, end to end: any shape, sides, fields, stencil, coefficients, bounds, way of supplying
// them, method and options. Each is a network of springs about a chosen minimizer. MLOPT_TEST_SEEDS="FIRST LAST"
// runs other seeds.
#include <array>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <map>
#include <set>

#include "api/handles.hpp"

namespace api_test {
namespace {

class Dice {
 public:
  explicit Dice(unsigned seed) : state_(seed * 2654435761U) {}
  int below(int count) { return rand_r(&state_) / 8 % count; }
  bool one_in(int count) { return below(count) == 0; }
  double between(double low, double high) { return low + (high - low) * rand_r(&state_) / RAND_MAX; }
  template <class T>
  T among(const std::vector<T> &choices) {
    return choices[below(static_cast<int>(choices.size()))];
  }

 private:
  unsigned state_;
};

using Offset = std::array<int, 3>;

// With d = x - exact and t = d[i] - d[j], or d[i] alone if j < 0, its energy is weight (t^2/2 + quartic t^4/4).
struct Spring {
  int64_t i;
  int64_t j;
  double weight;
  int entry;  // the place of j's offset from i in the stencil; its opposite is the next
};

class Network {
 public:
  explicit Network(unsigned seed) : dice(seed) {
    choose_grid();
    choose_springs();
    choose_solution();
    supply();
  }

  Dice dice;
  Problem problem;
  Values exact;
  Values lower;
  Values upper;
  std::string story;
  bool bounded = false;
  bool left_the_bounds = false;

 private:
  void tell(const std::string &name, double value) { story += name + "=" + testing::PrintToString(value) + " "; }

  void choose_grid() {
    dims_ = 1 + dice.below(3);
    fields_ = dice.among<int>({1, 1, 1, 2, 3});
    const int longest = std::array{500, 45, 13}[dims_ - 1];
    for (int axis = 0; axis < dims_; ++axis) {
      shape_[axis] = 1 + dice.below(dice.one_in(4) ? 4 : longest);
      const bool periodic = dice.one_in(4);
      sides_[axis] = {periodic ? 2 : dice.below(2), periodic ? 2 : dice.below(2)};
      tell("nodes", static_cast<double>(shape_[axis]));
      tell("sides", 10 * sides_[axis][0] + sides_[axis][1]);
    }
    n_ = shape_[0] * shape_[1] * shape_[2] * fields_;
    tell("fields", fields_);
    std::set<Offset> offsets;
    for (int axis = 0; axis < dims_; ++axis) offsets.insert({axis == 0, axis == 1, axis == 2});
    for (int extra = dice.among<int>({0, 0, 1, 3}); extra > 0; --extra) {
      offsets.insert({1 + dice.below(2), dims_ > 1 ? dice.below(3) - 1 : 0, dims_ > 2 ? dice.below(3) - 1 : 0});
    }
    for (const Offset &offset : offsets)
      stencil_.insert(stencil_.end(), {offset, {-offset[0], -offset[1], -offset[2]}});
    tell("stencil", static_cast<double>(stencil_.size()));
  }

  // The node at an offset, -1 beyond a fixed side, or -2 beyond a free one.
  int64_t neighbour(int64_t node, const Offset &offset) const {
    int64_t result = 0;
    for (int64_t axis = 0, stride = 1; axis < dims_; stride *= shape_[axis++]) {
      int64_t place = node / stride % shape_[axis] + offset[axis];
      if (sides_[axis][0] == MLOPT_BOUNDARY_PERIODIC) place = (place + 2 * shape_[axis]) % shape_[axis];
      if (place < 0 || place >= shape_[axis]) return -1 - sides_[axis][place < 0 ? 0 : 1];
      result += place * stride;
    }
    return result;
  }

  void choose_springs() {
    const auto scale = dice.among<double>({1, 1, 1e-12, 1e12});
    const auto jump = dice.among<double>({1, 1, 1, 1e3});
    const auto first_axis = dice.among<double>({1, 1, 1, 1e-2});
    const auto mass = dice.among<double>({1e-4, 1e-4, 1e-2, 10});
    quartic_ = dice.among<double>({0, 1, 30});
    shift_ = scale * dice.among<double>({0, 0, 1e6});
    for (const double value : {scale, jump, first_axis, mass, quartic_, shift_}) tell("c", value);
    for (int64_t i = 0; i < n_; ++i) {
      const double weight = scale * (i * 7 / n_ % 3 == 1 ? jump : 1);
      springs_.push_back({i, -1, scale * mass, 0});
      if (i % fields_ > 0) springs_.push_back({i, i - 1, 0.1 * scale, 0});
      for (int entry = 1; entry < std::ssize(stencil_); ++entry) {
        const int64_t node = neighbour(i / fields_, stencil_[entry]);
        if (node == -2 || (node >= 0 && entry % 2 == 0)) continue;
        const double share = (stencil_[entry][0] != 0 ? first_axis : 1) * dice.between(0.8, 1.2);
        springs_.push_back({i, node < 0 ? -1 : node * fields_ + i % fields_, share * weight, entry});
      }
    }
    force_ = scale * 1e-2;
  }

  void choose_solution() {
    bounded = dice.one_in(3);
    const bool scattered = dice.one_in(2);
    tell("bounds", bounded ? 1 + scattered : 0);
    push_.assign(n_, 0);
    lower.assign(n_, -kInf);
    upper.assign(n_, kInf);
    for (int64_t i = 0; i < n_; ++i) {
      exact.push_back(1 + std::sin(5.0 * static_cast<double>(i) / static_cast<double>(n_)));
      const int64_t kind = bounded ? (scattered ? dice.below(12) : i * 12 / n_) : -1;
      if (kind == 1 || kind == 2 || kind == 3) lower[i] = exact[i];
      if (kind == 3 || kind == 7) upper[i] = exact[i];
      if (kind == 5) lower[i] = exact[i] - 0.01, upper[i] = exact[i] + 0.01;
      push_[i] = kind == 1 ? force_ : (kind == 3 || kind == 7 ? -force_ : 0);
    }
  }

  double stretch(const Spring &spring, const double *x) const {
    return x[spring.i] - exact[spring.i] - (spring.j >= 0 ? x[spring.j] - exact[spring.j] : 0);
  }

  double evaluate(const double *x, double *g) {
    double f = 0;
    for (int64_t i = 0; i < n_; ++i) {
      f += (g[i] = push_[i]) * (x[i] - exact[i]);
      left_the_bounds = left_the_bounds || !(x[i] >= lower[i] && x[i] <= upper[i]);
    }
    for (const Spring &spring : springs_) {
      const double t = stretch(spring, x);
      f += spring.weight * t * t * (0.5 + quartic_ * t * t / 4);
      g[spring.i] += spring.weight * t * (1 + quartic_ * t * t);
      if (spring.j >= 0) g[spring.j] -= spring.weight * t * (1 + quartic_ * t * t);
    }
    return f + shift_;
  }

  // Calls add(row, column, entry of the stencil, value) for each term of the Hessian.
  template <class Add>
  void hessian_terms(const double *x, const Add &add) const {
    for (const Spring &spring : springs_) {
      const double t = stretch(spring, x);
      const double stiffness = spring.weight * (1 + 3 * quartic_ * t * t);
      add(spring.i, spring.i, 0, stiffness);
      if (spring.j < 0) continue;
      add(spring.j, spring.j, 0, stiffness);
      add(spring.i, spring.j, spring.entry, -stiffness);
      add(spring.j, spring.i, spring.entry > 0 ? spring.entry + 1 : 0, -stiffness);
    }
  }

  // Each term has a place of its own, so the rows are unsorted and full of repeats.
  void lay_out_rows() {
    row_start_.assign(n_ + 1, 0);
    hessian_terms(exact.data(), [&](int64_t i, int64_t, int, double) { ++row_start_[i + 1]; });
    for (int64_t i = 0; i < n_; ++i) row_start_[i + 1] += row_start_[i];
    columns_.resize(row_start_.back());
    std::vector<int64_t> next = row_start_;
    hessian_terms(exact.data(), [&](int64_t i, int64_t j, int, double) { columns_[next[i]++] = j; });
  }

  static int row_entries(int /*level*/, int64_t /*n*/, const double *x, double *values, void *user) {
    const auto &self = *static_cast<Network *>(user);
    std::vector<int64_t> next = self.row_start_;
    self.hessian_terms(x, [&](int64_t i, int64_t, int, double value) { values[next[i]++] = value; });
    return 0;
  }

  static int stencil_entries(int /*level*/, int64_t /*n*/, const double *x, double *values, void *user) {
    const auto &self = *static_cast<Network *>(user);
    const int64_t fields = self.fields_;
    self.hessian_terms(x, [&](int64_t i, int64_t j, int entry, double value) {
      values[j % fields + fields * (i % fields + fields * (entry + std::ssize(self.stencil_) * (i / fields)))] +=
          value;
    });
    return 0;
  }

  static int product(int /*level*/, int64_t n, const double *x, const double *v, double *hv, void *user) {
    std::fill_n(hv, n, 0.0);
    static_cast<Network *>(user)->hessian_terms(
        x, [&](int64_t i, int64_t j, int, double value) { hv[i] += value * v[j]; });
    return 0;
  }

  void supply_quadratic() {
    Values values(columns_.size());
    Values linear(n_);
    quartic_ = 0;
    row_entries(0, n_, exact.data(), values.data(), this);
    evaluate(Values(n_).data(), linear.data());
    left_the_bounds = false;
    EXPECT_OK(
        mlopt_problem_set_quadratic(problem, row_start_.data(), columns_.data(), values.data(), linear.data()));
  }

  void add_level_of_pairs() {
    std::vector<int64_t> starts{0};
    std::vector<int64_t> parents;
    for (int64_t i = 0; i < n_; ++i) starts.push_back(i + 1), parents.push_back(i / 2);
    EXPECT_OK(mlopt_problem_add_level(problem, (n_ + 1) / 2, starts.data(), parents.data(), Values(n_, 1).data()));
  }

  void supply() {
    const bool grid = !dice.one_in(4);
    const auto structure = dice.among<std::string>({"", grid ? "stencil" : "pattern", "pattern"});
    const auto source =
        dice.among<std::string>({"gradient", "products", structure.empty() ? "quadratic" : "entries"});
    const bool own_level = dice.one_in(6);
    story += (grid ? "grid " : "mesh ") + structure + " " + source + (own_level ? " own level " : " ");
    EXPECT_OK(grid ? mlopt_problem_create_grid(dims_, shape_.data(), fields_, problem.out())
                   : mlopt_problem_create(n_, problem.out()));
    for (int axis = 0; grid && axis < dims_; ++axis) {
      EXPECT_OK(mlopt_problem_set_boundary(problem, axis, sides_[axis][0], sides_[axis][1]));
    }
    if (own_level) add_level_of_pairs();
    EXPECT_OK(mlopt_problem_set_bounds(problem, lower.data(), upper.data()));
    lay_out_rows();
    if (source == "quadratic") return supply_quadratic();
    set_function(problem, function_);
    std::vector<int> offsets;
    for (const Offset &offset : stencil_) offsets.insert(offsets.end(), offset.begin(), offset.begin() + dims_);
    if (structure == "stencil") {
      EXPECT_OK(mlopt_problem_set_stencil(problem, static_cast<int>(stencil_.size()), offsets.data()));
    } else if (structure == "pattern") {
      EXPECT_OK(mlopt_problem_set_sparsity(problem, 0, row_start_.data(), columns_.data()));
    }
    const mlopt_hessian_fn entries = structure == "stencil" ? stencil_entries : row_entries;
    EXPECT_OK(mlopt_problem_set_hessian(problem, source == "entries" ? entries : nullptr, this));
    EXPECT_OK(mlopt_problem_set_hessian_vector(problem, source == "products" ? product : nullptr, this));
  }

  int dims_ = 1;
  int fields_ = 1;
  int64_t n_ = 0;
  std::array<int64_t, 3> shape_{1, 1, 1};
  std::array<std::array<int, 2>, 3> sides_{};
  std::vector<Offset> stencil_{Offset{}};
  std::vector<Spring> springs_;
  double quartic_ = 0;
  double shift_ = 0;
  double force_ = 0;
  Values push_;  // the multipliers of the bounds
  std::vector<int64_t> row_start_;
  std::vector<int64_t> columns_;
  std::function<double(const double *, double *)> function_ = [this](const double *x, double *g) {
    return evaluate(x, g);
  };
};

// One of the words of an option that has some.
std::string random_option(Dice &dice) {
  int count = 0;
  EXPECT_OK(mlopt_option_count(&count));
  const char *name = "";
  const char *values = "";
  EXPECT_OK(mlopt_option_describe(dice.below(count), &name, &values, nullptr, nullptr));
  const std::vector<std::string> words = words_in(values);
  return words.empty() || name == std::string("log") ? "" : " " + (name + ("=" + dice.among(words)));
}

TEST(RandomProblems, SixDigitsOrAnHonestStatus) {
  const char *range = std::getenv("MLOPT_TEST_SEEDS");
  char *rest = nullptr;
  const long first = std::strtol(range != nullptr ? range : "1 60", &rest, 10);
  std::map<int, int> endings;
  for (long seed = first, last = std::atol(rest); seed <= last; ++seed) {
    Network network(seed);
    Dice &dice = network.dice;
    const bool by_default = dice.one_in(2);
    std::string options = by_default ? "" : dice.among(kMethods);
    for (int k = 0; !by_default && k < 6; ++k) options += random_option(dice);
    const auto distance = dice.among<double>({0, 1e-4, 1, 30});
    Values x = network.exact;
    const bool rough = dice.one_in(2);
    for (double &entry : x) entry = distance == 0 ? 0 : entry + distance * (rough ? dice.between(-1, 1) : 1);
    SCOPED_TRACE(testing::Message() << "seed " << seed << ": " << network.story << "start=" << distance
                                    << (rough ? " rough " : " ") << options);

    const Solver solver(network.problem, options + (by_default ? "" : " max_iterations=500 max_evaluations=20000"));
    EXPECT_OK(mlopt_check_derivatives(solver, x.data()));
    const int status = mlopt_minimize(solver, x.data());
    ++endings[status];
    EXPECT_FALSE(network.left_the_bounds);
    const bool excused =
        status == MLOPT_ERROR_UNSUPPORTED || status == MLOPT_STOP_ITERATIONS || status == MLOPT_STOP_EVALUATIONS;
    if (excused && !by_default) continue;
    EXPECT_OK(status);
    EXPECT_LE(relative_error(x, network.exact), 1e-6);
    EXPECT_LE(solver.statistic("iterations"), 500);
  }
  for (const auto &[status, count] : endings) std::printf("%d times: %s\n", count, mlopt_status_text(status));
}

}  // namespace
}  // namespace api_test
