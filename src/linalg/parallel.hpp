// Threads and instruction sets. Work is cut into tasks that do not depend on the number of threads, so neither do
// the results.
#pragma once

#include <type_traits>

#include "linalg/workspace.hpp"

// Compiles a kernel for each instruction set and picks one when the library loads.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define MLOPT_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define MLOPT_VECTORIZED
#endif

namespace mlopt {

// The threads to use when `requested` were asked for, where 0 means OpenMP's default. It is 1 inside a parallel
// region, and in a forked child, whose OpenMP runtime would wait for threads that no longer exist.
int usable_threads(int requested);

// How many threads are worth waking for `tasks` tasks that touch `entries` array entries in all.
int threads_for(const Workspace &workspace, Index tasks, Index entries);

void run_tasks(int threads, Index tasks, void (*run)(const void *body, Index task, int thread), const void *body);

// Calls body(task) or body(task, thread) for each task, with thread < workspace.threads. The body must not throw.
template <class Body>
void parallel_for(const Workspace &workspace, Index tasks, Index entries, const Body &body) {
  const auto run = [](const void *erased, Index task, [[maybe_unused]] int thread) {
    if constexpr (std::is_invocable_v<Body, Index, int>) {
      (*static_cast<const Body *>(erased))(task, thread);
    } else {
      (*static_cast<const Body *>(erased))(task);
    }
  };
  run_tasks(threads_for(workspace, tasks, entries), tasks, run, &body);
}

}  // namespace mlopt
