// The options of L-BFGS.
#pragma once

namespace mlopt {

struct LbfgsSettings {};

}  // namespace mlopt
