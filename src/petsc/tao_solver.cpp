#include "petsc/tao_solver.hpp"

#include <petsc/private/taoimpl.h>

#include <exception>
#include <string_view>

#include "api/option_table.hpp"
#include "methods/minimize.hpp"
#include "petsc/tao_judge.hpp"
#include "petsc/tao_problem.hpp"
#include "petsc/vectors.hpp"

namespace mlopt::petsc {
namespace {

bool is_tolerance(std::string_view name) {
  return name == "solution_rtol" || name == "gradient_rtol" || name == "gradient_atol";
}

void print_line(PetscViewer viewer, const std::string &line) {
  check(PetscViewerASCIIPrintf(viewer, "%s\n", line.c_str()));
}

// Starts again, from where it is, if the unknowns that seemed to be held are not.
void minimize_holding(HeldUnknowns &held, Session &session, Vector &x, Vector &gradient) {
  try {
    minimize(session, x, &gradient);
  } catch (const TaoJudge::Restart &) {
    copy(held.restored(x), x);
    held.release();
    minimize(session, x, &gradient);
  }
}

}  // namespace

// The processes already fill the cores.
TaoSolver::TaoSolver() { settings_.threads = 1; }

void TaoSolver::set_from_options(PetscOptionItems *items) {
  if (items->printhelp && items->count == 1 && !items->alreadyprinted) {
    check((*PetscHelpPrintf)(items->comm, "  mlopt options\n"));
  }
  for (const Option &option : option_table()) {
    const std::string flag = text("-tao_mlopt_", option.name);
    const std::string help = text(option.full_help, " Accepts ", option.accepted_text, ".");
    std::array<char, 256> value{};
    PetscBool given = PETSC_FALSE;
    check(PetscOptionsString_Private(items, flag.c_str(), help.c_str(), "TAOMLOPT",
                                     option_text(settings_, option.name).c_str(), value.data(), value.size(),
                                     &given));
    if (given == PETSC_FALSE) continue;
    const bool bare_switch = option.type == OptionType::kSwitch && value[0] == '\0';
    set_option(settings_, option.name, bare_switch ? "1" : value.data());
    own_tolerance_set_ = own_tolerance_set_ || is_tolerance(option.name);
  }
}

void TaoSolver::provide_gradient(Tao tao) {
  if (tao->gradient != nullptr && tao->gradient != own_gradient_) return;
  own_gradient_ = vec_like(tao->solution);
  check(VecDestroy(&tao->gradient));
  check(PetscObjectReference(as_object(own_gradient_.get())));
  tao->gradient = own_gradient_;
}

void TaoSolver::solve(Tao tao) {
  const MpiCommunicator communicator(comm_of(tao));
  Workspace workspace;
  workspace.communicator = &communicator;
  statistics_ = {};
  counts_ = {};
  outcome_.clear();
  solve_in(tao, workspace);
}

void TaoSolver::solve_in(Tao tao, Workspace &workspace) {
  Vector x = read_vec(space_of(workspace, 0, tao->solution), tao->solution);
  if (!fits(x.space(), tao->gradient)) provide_gradient(tao);  // TAO does not set up again for a new mesh
  if (!fits(x.space(), tao->gradient)) {
    fail(MLOPT_ERROR_ARGUMENT, "the gradient vector is not distributed like the solution vector");
  }
  Settings settings = settings_;
  const TaoProblem problem = make_problem(tao, settings.hierarchy, x);
  TaoJudge judge(tao, problem, own_tolerance_set_, settings);
  Observers observers;
  observers.judge = std::ref(judge);
  if (settings.log) {
    observers.log = [&](const std::string &line) {
      check(PetscFPrintf(comm_of(tao), PETSC_STDERR, "%s\n", line.c_str()));
    };
  }

  Vector gradient;
  int status = MLOPT_SUCCESS;
  std::exception_ptr error;
  try {
    Session session(problem, settings, observers, statistics_);
    minimize_holding(*problem.held, session, x, gradient);
    outcome_ = "converged";
  } catch (const Failure &failure) {
    status = failure.status();
    outcome_ = failure.what();
    if (status < 0) error = std::current_exception();
  }
  counts_ = workspace.counts;
  tao->reason = judge.reason(status);
  write_vec(problem.held->restored(x), tao->solution);
  if (gradient) {
    write_vec(gradient, tao->gradient);
    tao->fc = statistics_.objective;
  }
  if (error) std::rethrow_exception(error);
  check(PetscInfo(tao, "%s\n", outcome_.c_str()));
}

void TaoSolver::view(PetscViewer viewer) const {
  if (!has_type(viewer, PETSCVIEWERASCII)) return;
  for (const Option &option : option_table()) {
    const std::string value = option_text(settings_, option.name);
    if (value != option.default_text) print_line(viewer, text("option ", option.name, ": ", value));
  }
  if (outcome_.empty()) return;
  print_line(viewer, "outcome: " + outcome_);
  for (const auto &[name, word] : {std::pair{"method", &statistics_.method},
                                   {"subproblem", &statistics_.subproblem},
                                   {"Hessian from", &statistics_.hessian_source},
                                   {"coarsening", &statistics_.coarsening}}) {
    if (!word->empty()) print_line(viewer, text(name, ": ", *word));
  }
  print_line(viewer, text("inner iterations: ", statistics_.inner_iterations, ", rejected steps: ",
                          statistics_.rejected_steps, ", active bounds: ", statistics_.active_bounds));
  if (std::isfinite(statistics_.error_estimate)) {
    print_line(viewer, text("estimated relative error of x: ", statistics_.error_estimate));
  }
  for (int level = 0; level < kMaxLevels && counts_.levels[level].unknowns > 0; ++level) {
    const LevelCounts &counts = counts_.levels[level];
    print_line(viewer,
               text("level ", level, ": ", counts.unknowns, " unknowns, ", counts.smoothing_sweeps, " sweeps, ",
                    counts.hessian_products, " products, ", counts.factorizations, " factorizations"));
  }
}

}  // namespace mlopt::petsc
