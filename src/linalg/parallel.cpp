#include "linalg/parallel.hpp"

#include <omp.h>

#include <algorithm>

#include "linalg/openmp_hazards.hpp"

namespace mlopt {
namespace {

// Below this, a thread costs more to wake, and its cache to fill, than it saves.
constexpr Index kEntriesPerThread = 24000;

}  // namespace

int usable_threads(int requested) {
  if (openmp_is_inherited() || omp_in_parallel() != 0) return 1;
  return requested > 0 ? requested : omp_get_max_threads();
}

int threads_for(const Workspace &workspace, Index tasks, Index entries) {
  return static_cast<int>(std::clamp<Index>(std::min(tasks, entries / kEntriesPerThread), 1, workspace.threads));
}

void run_tasks(int threads, Index tasks, void (*run)(const void *body, Index task, int thread), const void *body) {
  if (threads == 1 || !can_start_team(threads)) {
    for (Index task = 0; task < tasks; ++task) run(body, task, 0);
    return;
  }
#pragma omp parallel for schedule(static) num_threads(threads)
  for (Index task = 0; task < tasks; ++task) run(body, task, omp_get_thread_num());
}

}  // namespace mlopt
