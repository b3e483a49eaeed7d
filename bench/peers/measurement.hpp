// What the benchmark's programs share. Each takes a problem as mlopt-gallery does, solves it from zero, and prints
// a line of JSON. The gradient's reduction is computed here from x, and is not taken from the solver.
#pragma once

#include <chrono>

#include "gallery/catalog.hpp"
#include "gallery/request.hpp"

namespace mlopt::bench {

using gallery::Problem;
using gallery::Request;

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct Measurement {
  double seconds = 0;
  double callback_seconds = 0;
  double peak_bytes = 0;
  double iterations = 0;
  double work = 0;  // mlopt only
};

// The most memory that this process has held so far.
double peak_bytes();

// The 2-norm of the projected gradient at the projection of zero onto the bounds.
double initial_gradient_norm(const Problem &problem);

void report(const Problem &problem, const std::vector<double> &x, const Measurement &measurement);

// Removes name=value from the request's options and returns the value.
double take_option(Request &request, const std::string &name, double otherwise);

// Returns main's exit status, after printing any exception.
int run_program(int argc, char **argv, void (*solve)(const Request &request));

}  // namespace mlopt::bench
