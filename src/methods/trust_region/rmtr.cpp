// The recursive multilevel trust-region method of Gratton, Sartenaer and Toint (CERFACS report TR/PA/06/33).
#include "methods/trust_region/methods.hpp"
#include "methods/trust_region/recursion.hpp"

namespace mlopt {
namespace {

class Rmtr final : public Method {
 public:
  explicit Rmtr(const MethodContext &context)
      : recursion_(context), top_{context.objective, &context.evaluator, recursion_.need()} {
    visit_.emplace(recursion_, 0, top_, 0);
  }

  Outcome advance(Iterate &iterate, IterationRecord &record) override {
    return visit_->advance(iterate, kInfinity, record);
  }
  void restart() override { visit_.emplace(recursion_, 0, top_, 0); }

 private:
  Recursion recursion_;
  LoopLevel top_;
  std::optional<LevelVisit> visit_;
};

}  // namespace

std::unique_ptr<Method> make_rmtr(const MethodContext &context) { return std::make_unique<Rmtr>(context); }

}  // namespace mlopt
