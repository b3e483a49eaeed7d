// The C calls that create a solver, and set and list its options.
#include "api/option_lines.hpp"
#include "api/option_table.hpp"
#include "api/solver_handle.hpp"

namespace mlopt {
namespace {

// Runs the body of a C call on the option of this name.
template <class Solver, class Body>
int with_option(Solver *solver, const char *name, const Body &body, const char *call = __builtin_FUNCTION()) {
  const auto checked = [&] {
    required(solver, "solver");
    required(name, "name");
    body(solver->settings);
  };
  return guarded(checked, call);
}

}  // namespace
}  // namespace mlopt

using namespace mlopt;

int mlopt_solver_create(const mlopt_problem *problem, mlopt_solver **solver) {
  return guarded([&] {
    *required(solver, "solver") = nullptr;
    auto created = std::make_unique<mlopt_solver>();
    created->problem = required(problem, "problem")->state;
    set_environment_options(created->settings);
    *solver = created.release();
  });
}

void mlopt_solver_destroy(mlopt_solver *solver) {
  if (solver != nullptr && solver->busy) {
    solver->destroy_when_idle = true;
  } else {
    delete solver;
  }
}

int mlopt_solver_set_option(mlopt_solver *solver, const char *name, const char *value) {
  return with_option(solver, name,
                     [&](Settings &settings) { set_option(settings, name, required(value, "value")); });
}

int mlopt_solver_set_option_integer(mlopt_solver *solver, const char *name, int64_t value) {
  return with_option(solver, name, [&](Settings &settings) { set_integer_option(settings, name, value); });
}

int mlopt_solver_set_option_real(mlopt_solver *solver, const char *name, double value) {
  return with_option(solver, name, [&](Settings &settings) { set_real_option(settings, name, value); });
}

int mlopt_solver_set_options(mlopt_solver *solver, const char *text) {
  return guarded([&] { set_options(required(solver, "solver")->settings, required(text, "text")); });
}

int mlopt_solver_get_option(mlopt_solver *solver, const char *name, const char **value) {
  return with_option(solver, name, [&](const Settings &settings) {
    required(value, "value");
    solver->option_value = option_text(settings, name);
    *value = solver->option_value.c_str();
  });
}

int mlopt_solver_get_option_integer(const mlopt_solver *solver, const char *name, int64_t *value) {
  return with_option(solver, name, [&](const Settings &settings) {
    *required(value, "value") = integer_option_value(settings, name);
  });
}

int mlopt_solver_get_option_real(const mlopt_solver *solver, const char *name, double *value) {
  return with_option(solver, name, [&](const Settings &settings) {
    *required(value, "value") = real_option_value(settings, name);
  });
}

int mlopt_option_count(int *count) {
  return guarded([&] { *required(count, "count") = static_cast<int>(option_table().size()); });
}

int mlopt_option_describe(int index, const char **name, const char **values, const char **default_value,
                          const char **help) {
  return guarded([&] {
    require_within("index", index, 0, std::ssize(option_table()) - 1);
    const Option &option = option_table()[index];
    write_if_wanted(name, option.name);
    write_if_wanted(values, option.accepted_text.c_str());
    write_if_wanted(default_value, option.default_text.c_str());
    write_if_wanted(help, option.full_help.c_str());
  });
}

int mlopt_solver_set_monitor(mlopt_solver *solver, mlopt_monitor_fn callback, void *user) {
  return guarded([&] { required(solver, "solver")->monitor = {callback, user}; });
}

int mlopt_solver_set_log(mlopt_solver *solver, mlopt_log_fn callback, void *user) {
  return guarded([&] { required(solver, "solver")->log = {callback, user}; });
}
