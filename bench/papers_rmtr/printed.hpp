// The problems, settings and counts of Gratton, Sartenaer and Toint, "Numerical experience with a recursive
// trust-region method for multilevel nonlinear optimization", CERFACS report TR/PA/06/33.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace mlopt::papers {

// What is counted: smoothing cycles or Hessian products, and evaluations of f, g and H.
enum Kernel { kSweeps, kObjective, kGradient, kHessian, kKernelCount };

template <class T>
using ByKernel = std::array<T, kKernelCount>;

// The counts of one method or variant. A row that is not printed is empty.
struct PrintedRun {
  std::string name;
  ByKernel<std::vector<int>> counts;
};

struct PrintedProblem {
  std::string name;
  std::string gallery_name;
  double tolerance = 0;  // on the maximum norm of the gradient
  // The gallery's f is h to this power times the report's.
  int scaling_power = 0;
  // On the finest level, at the sizes 15, 31, 63 and so on.
  std::vector<PrintedRun> methods;
  // On the four finest levels at the largest size, the finest last.
  std::vector<PrintedRun> variants = {};
};

const std::vector<PrintedProblem> &printed_problems();

// The options for a method or a variant, by the report's name for it.
std::vector<std::string> options_for(const std::string &name);

}  // namespace mlopt::papers
