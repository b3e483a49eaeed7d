// The options of RMTR and the basic trust-region method.
#include "api/options/option.hpp"

namespace mlopt {

Options trust_region_options() { return {}; }

}  // namespace mlopt
