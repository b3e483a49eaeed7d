// A function of one variable at a point, with two derivatives.
#pragma once

namespace mlopt::gallery {

struct Jet {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

}  // namespace mlopt::gallery
