// Runs a loop with the widest vector instructions that the processor has, chosen at run time.
#pragma once

namespace mlopt::gallery {

#if defined(__x86_64__) && defined(__GNUC__)

template <class Loop>
[[gnu::target("avx512f"), gnu::flatten]] auto run_with_avx512(Loop loop) {
  return loop();
}

template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] auto run_with_avx2(Loop loop) {
  return loop();
}

// Capture by value, so that the compiler knows that the loop's stores do not change what it captured.
template <class Loop>
auto vectorized(Loop loop) {
  if (__builtin_cpu_supports("avx512f")) return run_with_avx512(loop);
  if (__builtin_cpu_supports("avx2")) return run_with_avx2(loop);
  return loop();
}

#else

template <class Loop>
auto vectorized(Loop loop) {
  return loop();
}

#endif

}  // namespace mlopt::gallery
