// The bandwidth of each grid kernel, as a share of a triad's on the same grid. The bytes counted are the least that
// a kernel must move: each array that it reads and each that it writes, once.
#include <benchmark/benchmark.h>

#include <chrono>
#include <functional>

#include "levels/grid/grid_transfer.hpp"
#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {
namespace {

struct Operands {
  Operands(const Grid &grid, const std::vector<LineOffset> &offsets) : space(workspace, 0, grid.size()) {
    workspace.threads = usable_threads(0);
    workspace.arena.expect(128 * grid.size());
    StencilBuilder builder(space, grid, offsets);
    for (int diagonal = 0; diagonal < builder.count(); ++diagonal) {
      fill(diagonal == 0 ? 2.0 * builder.count() : -1, builder.values(diagonal));
    }
    // Scaling zeroes the entries that lead out of the grid.
    matrix = builder.finish()->scaled(filled(space, 1));
    transfer = std::make_unique<GridTransfer>(space, NestedGrid{grid},
                                              AxisRules{AxisRule::kLinear, AxisRule::kLinear, AxisRule::kLinear});
    b = random_vector(space, 1);
    x = random_vector(space, 2);
    r = zeros(space);
    coarse = zeros(transfer->coarse());
  }

  Workspace workspace;
  Space space;
  std::unique_ptr<Matrix> matrix;
  std::unique_ptr<GridTransfer> transfer;
  Vector b, x, r, coarse;
};

struct Kernel {
  const char *name;
  double arrays;  // of the fine grid's size
  std::function<void(Operands &)> run;
};

void register_grid(const std::string &name, const Grid &grid, const std::vector<LineOffset> &offsets,
                   std::unique_ptr<Operands> &operands, double &triad_rate) {
  const auto entries = static_cast<double>(offsets.size() + 1);
  const double coarse = std::ldexp(1, -grid.dims);
  const std::vector<Kernel> kernels{
      {"triad", 3, [](Operands &on) { combine(1, on.b, 2, on.x, on.r); }},
      {"dot_product", 2, [](Operands &on) { benchmark::DoNotOptimize(dot(on.b, on.x)); }},
      {"smooth_from_zero", entries + 2,
       [](Operands &on) { on.matrix->smooth(on.b, on.x, Sweep::kForwardFromZero); }},
      {"smooth_backward", entries + 3, [](Operands &on) { on.matrix->smooth(on.b, on.x, Sweep::kBackward); }},
      {"residual", entries + 3, [](Operands &on) { on.matrix->residual(on.b, on.x, on.r); }},
      {"restrict", 1 + coarse, [](Operands &on) { on.transfer->restrict(on.b, on.coarse); }},
      {"prolong", 2 + coarse, [](Operands &on) { on.transfer->prolong_add(on.coarse, on.x); }}};
  for (const Kernel &kernel : kernels) {
    const bool is_triad = &kernel == kernels.data();
    const auto measure = [=, &operands, &triad_rate](benchmark::State &state) {
      if (!operands || static_cast<const StencilMatrix &>(*operands->matrix).grid() != grid) {
        operands.reset();
        operands = std::make_unique<Operands>(grid, offsets);
      }
      double best = kInfinity;
      while (state.KeepRunning()) {
        const auto start = std::chrono::steady_clock::now();
        kernel.run(*operands);
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
      }
      const double rate = kernel.arrays * sizeof(double) * static_cast<double>(grid.size()) / best;
      if (is_triad) triad_rate = rate;
      state.counters["GB/s"] = rate / 1e9;
      state.counters["of_triad"] = rate / triad_rate;
    };
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the registry owns it
    benchmark::RegisterBenchmark((name + "/" + kernel.name).c_str(), measure)
        ->Iterations(10)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
}

}  // namespace
}  // namespace mlopt

int main(int argc, char **argv) {
  benchmark::Initialize(&argc, argv);
  std::unique_ptr<mlopt::Operands> operands;
  double triad_rate = mlopt::kNotANumber;
  mlopt::register_grid("5-point 4095²", {2, 1, {4095, 4095, 1}}, {{0, 0, 1}, {0, 1, 0}}, operands, triad_rate);
  mlopt::register_grid("9-point 3000²", {2, 1, {3000, 3000, 1}}, {{0, 0, 1}, {0, 1, -1}, {0, 1, 0}, {0, 1, 1}},
                       operands, triad_rate);
  mlopt::register_grid("7-point 255³", {3, 1, {255, 255, 255}}, {{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}, operands,
                       triad_rate);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
