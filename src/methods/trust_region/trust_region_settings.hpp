// The options of RMTR and the basic trust-region method.
#pragma once

namespace mlopt {

struct TrustRegionSettings {};

}  // namespace mlopt
