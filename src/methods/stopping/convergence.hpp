// The first-order test for convergence on one level: a gradient tolerance, or else the estimated error of x. It
// also notices when rounding in the gradient leaves nothing more to gain.
#pragma once

#include <memory>

#include "methods/local_model.hpp"
#include "methods/method.hpp"

namespace mlopt {

// What the first-order test came upon that may yet lead lower. Each vector may be empty.
struct Leads {
  Vector negative_direction;
  Vector flat_direction;  // downhill, where the quadratic model may understate the way to go
  Vector soft_direction;  // where it may have mistaken a weak curvature for none
  double tolerance = 0;   // how far along those the minimizer may lie, in the maximum norm
};

class Convergence {
 public:
  Convergence(const MethodContext &context, Method &method) : context_(context), method_(method) {}

  // To be called once for each record, the start's included. Throws MLOPT_STOP_NO_PROGRESS if the iterate has not
  // converged and cannot be improved. `verdict` is the caller's own.
  bool reached(const Iterate &iterate, const IterationRecord &record, Outcome outcome, Verdict verdict);
  // The iterate has left a saddle.
  void restart();

  // The method's model, or one of the driver's own.
  LocalModel &model();
  // Of the latest test.
  Leads take_leads() { return std::move(leads_); }

 private:
  double size_of(double norm);
  bool stagnates(const Iterate &iterate, const IterationRecord &record, double norm);
  bool crawls(const Iterate &iterate, const IterationRecord &record, double norm);
  bool is_confined(double tolerance) const;
  bool is_accurate(const Iterate &iterate, const IterationRecord &record, double norm);
  bool at_rounding_level(const Iterate &iterate, double margin = 2) const;
  bool estimate_is_due(const IterationRecord &record, double size) const;
  bool is_all_noise(const IterationRecord &record);
  double estimate(const Iterate &iterate, const IterationRecord &record, double size, double limit, bool stalled);
  [[noreturn]] void fail_without_progress(const IterationRecord &record, bool rounding) const;

  const MethodContext &context_;
  Method &method_;
  std::unique_ptr<LocalModel> own_model_;
  Leads leads_;
  Iterate crawl_start_;
  double largest_size_ = 0;
  double largest_gradient_ = 0;
  bool tends_to_zero_ = true;  // for all that is known
  double travel_ = 0;          // over the latest run of idle iterations
  double best_gradient_ = kInfinity;
  Index idle_iterations_ = 0;  // since the gradient last halved
  Index next_noise_test_ = 0;
  double gradient_for_estimate_ = kNotANumber;  // the next estimate is due below this
};

}  // namespace mlopt
