// The options of L-BFGS.
#include "api/options/option.hpp"

namespace mlopt {

Options lbfgs_options() { return {}; }

}  // namespace mlopt
