#include "linalg/stencil/parity_sweep.hpp"

namespace mlopt {
namespace {

enum class Mode { kPlain, kFromZero, kBounded };

// The second parity follows this far behind, so that it reads no store that is still on its way.
constexpr Index kLag = 4 * kLanes;

// `between` gets the new values at the first parity, and the loads at the second.
template <Mode kMode, int kCount>
[[gnu::always_inline]] inline void sweep_as(const ParitySweep &shared) {
  const ParitySweep line = shared;
  const HeldTerms<kCount> terms(line.terms.data());
  const auto minimizer = [=](Index i, double load) MLOPT_INLINE {
    const double centre = line.centre[i];
    const double kept = kMode == Mode::kFromZero ? 0 : line.x[i];
    double best = load / centre;
    if constexpr (kMode == Mode::kBounded) {
      const double lower = line.lower[i];
      const double upper = line.upper[i];
      best = best < lower ? lower : best;
      best = best > upper ? upper : best;
    }
    return centre > 0 ? best : kept;
  };
  const auto neighbours = [=](Index i, const double *x)
                              MLOPT_INLINE { return line.next[i] * x[i + 1] + line.next[i - 1] * x[i - 1]; };
  const auto first_half = [=](Index i) MLOPT_INLINE {
    const double load = line.load[i] - terms.sum(i);
    const double best = minimizer(i, kMode == Mode::kFromZero ? load : load - neighbours(i, line.x));
    line.between[i] = (i & 1) == line.parity ? best : load;
  };
  const auto second_half = [=](Index i) MLOPT_INLINE {
    const double held = line.between[i];
    const double best = minimizer(i, held - neighbours(i, line.between));
    line.x[i] = (i & 1) == line.parity ? held : best;
  };

  const Index end = line.length - 1;
  const auto origin = [end](Index first) MLOPT_INLINE { return std::min(std::max<Index>(first, 1), end - kLanes); };
  for (Index first = 1 - misalignment(line.x + 1); first < end + kLag; first += kLanes) {
    if (first < end) {
      terms.prefetch_all(origin(first), line.ahead);
      for (const double *array : {line.load, line.centre, line.next, static_cast<const double *>(line.x)}) {
        prefetch(array + origin(first), line.ahead);
      }
      for_lanes(origin(first), first_half);
    }
    if (first > kLag + 1 - kLanes) for_lanes(origin(first - kLag), second_half);
  }
}

MLOPT_VECTORIZED void dispatch(const ParitySweep &sweep) {
  with_constant<0, kMostParityTerms>(static_cast<int>(sweep.terms.size()), [&](auto count) MLOPT_INLINE {
    if (sweep.lower != nullptr) return sweep_as<Mode::kBounded, count>(sweep);
    sweep.from_zero ? sweep_as<Mode::kFromZero, count>(sweep) : sweep_as<Mode::kPlain, count>(sweep);
  });
}

}  // namespace

void sweep_by_parity(const ParitySweep &sweep) { dispatch(sweep); }

}  // namespace mlopt
