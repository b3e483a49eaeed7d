// Smoothed aggregation. On each aggregate the near-null vectors are factored as B = Q R. The Q's form a tentative
// prolongation T, the R's are the next level's near-null vectors, and P = (I - omega D^-1 A) T.
#pragma once

#include "levels/algebraic/near_null_space.hpp"

namespace mlopt {

struct AggregationLevel {
  Csr prolongation;  // it has no columns if smoothing alone will do
  NearNullSpace near_null;
};

// Plain aggregation has P = T. It converges more slowly, but couples no aggregates that were not coupled.
enum class Aggregation { kSmoothed, kPlain };

AggregationLevel aggregation_level(const Space &space, const Csr &a, const NearNullSpace &near_null,
                                   Aggregation kind);

}  // namespace mlopt
