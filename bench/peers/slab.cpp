#include "slab.hpp"

#include <numeric>
#include <stdexcept>

namespace mlopt::bench {
namespace {

const gallery::SlicedProblem &as_sliced(const Problem &problem) {
  const auto *sliced = dynamic_cast<const gallery::SlicedProblem *>(&problem);
  const gallery::Grid &grid = problem.grid();
  if (sliced == nullptr || std::any_of(grid.axes.begin(), grid.axes.begin() + grid.dims,
                                       [](const gallery::Axis &axis) { return axis.periodic(); })) {
    throw std::invalid_argument(std::string(problem.definition().name) + " cannot be divided among ranks");
  }
  return *sliced;
}

int ask(int (*question)(MPI_Comm, int *)) {
  int answer = 0;
  question(MPI_COMM_WORLD, &answer);
  return answer;
}

}  // namespace

Slab::Slab(const Problem &whole) : problem(as_sliced(whole)) {
  const int rank = ask(MPI_Comm_rank);
  const int ranks = ask(MPI_Comm_size);
  const auto first_slice = [&](int of_rank) {
    int64_t slice = 0;
    while (problem.slice_start(slice) < problem.unknowns() * of_rank / ranks) ++slice;
    return slice;
  };
  slices = {first_slice(rank), first_slice(rank + 1)};
}

void Slab::report(const double *x, Measurement measurement) const {
  measurement.peak_bytes = peak_bytes();
  MPI_Allreduce(MPI_IN_PLACE, &measurement.peak_bytes, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  MPI_Allreduce(MPI_IN_PLACE, &measurement.seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  MPI_Allreduce(MPI_IN_PLACE, &measurement.callback_seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);

  const auto count = static_cast<int>(size());
  std::vector<int> counts(ask(MPI_Comm_size));
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::vector<int> starts(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  const bool root = ask(MPI_Comm_rank) == 0;
  std::vector<double> whole(root ? problem.unknowns() : 0);
  MPI_Gatherv(x, count, MPI_DOUBLE, whole.data(), counts.data(), starts.data(), MPI_DOUBLE, 0, MPI_COMM_WORLD);
  if (root) bench::report(problem, whole, measurement);
}

Stopwatch start_together() {
  MPI_Barrier(MPI_COMM_WORLD);
  return {};
}

}  // namespace mlopt::bench
