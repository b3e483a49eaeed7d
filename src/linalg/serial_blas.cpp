#include "linalg/serial_blas.hpp"

#include <omp.h>

#include <mutex>

extern "C" {
int openblas_get_num_threads();
void openblas_set_num_threads(int threads);
}

namespace mlopt {
namespace {

// OpenBLAS has one thread count for the whole process, so the last solver to finish is the one to restore it.
struct HostSetting {
  std::mutex mutex;
  int borrowers = 0;
  int threads = 1;
} host_setting;

}  // namespace

SerialBlas::SerialBlas() : openmp_threads_(omp_get_max_threads()), openmp_levels_(omp_get_max_active_levels()) {
  const std::lock_guard lock(host_setting.mutex);
  if (host_setting.borrowers++ == 0) {
    host_setting.threads = openblas_get_num_threads();
    if (host_setting.threads > 1) openblas_set_num_threads(1);
  }
  omp_set_num_threads(1);        // an OpenBLAS that was built on OpenMP reads this
  omp_set_max_active_levels(0);  // CHOLMOD names its number of threads, which only this overrides
}

SerialBlas::~SerialBlas() {
  const std::lock_guard lock(host_setting.mutex);
  if (--host_setting.borrowers == 0 && host_setting.threads > 1) openblas_set_num_threads(host_setting.threads);
  omp_set_max_active_levels(openmp_levels_);
  omp_set_num_threads(openmp_threads_);
}

}  // namespace mlopt
