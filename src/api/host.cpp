#include "api/host.hpp"

#include <cxxabi.h>

#include "linalg/error.hpp"

namespace mlopt {

void Host::fail_for_exception(const char *name) {
  try {
    throw;
  } catch (const std::exception &error) {
    fail(MLOPT_ERROR_CALLBACK, "the ", name, " callback threw an exception: ", error.what());
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind &) {
    throw;
#endif
  } catch (...) {
    fail(MLOPT_ERROR_CALLBACK, "the ", name, " callback threw an exception");
  }
}

void Host::fail_for_result(const char *name, int result) {
  fail(MLOPT_ERROR_CALLBACK, "the ", name, " callback returned ", result, ", which aborts the call");
}

}  // namespace mlopt
