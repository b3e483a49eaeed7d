#include "api/statistic_table.hpp"

#include "api/named_rows.hpp"

namespace mlopt {
namespace {

int level_count(const Counts &counts) {
  int count = kMaxLevels;
  while (count > 0 && counts.levels[count - 1].unknowns == 0) --count;
  return count;
}

double per_unknown(const Results &results, double total) {
  return total / static_cast<double>(std::max<Index>(1, results.workspace.counts.levels[0].unknowns));
}

template <auto kMember>
Statistic number(const char *name, const char *help) {
  return {name, help, [](const Results &results) { return static_cast<double>(results.statistics.*kMember); }};
}

Statistic by_level(const char *name, Index LevelCounts::*count, const char *help) {
  return {name, help, nullptr, count};
}

template <auto kMember>
Statistic word(const char *name, const char *help) {
  return {name, help, nullptr, nullptr,
          [](const Results &results) -> const std::string & { return results.statistics.*kMember; }};
}

std::vector<Statistic> all_statistics() {
  return {
      number<&Statistics::status>("status", "The status that the call returned."),
      number<&Statistics::objective>("objective", "f at the returned x."),
      number<&Statistics::gradient_norm>(
          "gradient_norm", "The norm of the gradient at the returned x, projected if there are bounds."),
      number<&Statistics::initial_gradient_norm>("initial_gradient_norm",
                                                 "The norm of that gradient at the given start."),
      number<&Statistics::error_estimate>("error_estimate", "The estimated error of x, as a share of its size."),
      {"work", "All smoothing sweeps and Hessian products, each weighted by its level's share of n.",
       [](const Results &results) { return per_unknown(results, results.workspace.counts.swept_unknowns); }},
      {"restriction_work", "All restrictions, each weighted by its finer level's share of n.",
       [](const Results &results) { return per_unknown(results, results.workspace.counts.restricted_unknowns); }},
      number<&Statistics::inner_iterations>(
          "inner_iterations", "The iterations of the subproblem solvers, or of the eigenvalue search."),
      number<&Statistics::rejected_steps>("rejected_steps", "Iterations whose step was not taken."),
      number<&Statistics::saddle_escapes>("saddle_escapes",
                                          "Steps along negative curvature from a point that passed the test."),
      number<&Statistics::active_bounds>("active_bounds", "The unknowns of the returned x that lie on a bound."),
      number<&Statistics::multiplier>("multiplier", "The multiplier of the constraint in a trust-region step."),
      number<&Statistics::model_value>("model_value", "g's + s'Hs/2 at a trust-region step s."),
      number<&Statistics::multiplier_updates>(
          "multiplier_updates", "Changes of the multiplier, each weighted by its level's share of n."),
      number<&Statistics::smallest_eigenvalue>("smallest_eigenvalue",
                                               "The latest estimate of the Hessian's smallest eigenvalue."),
      number<&Statistics::eigen_residual>("eigen_residual",
                                          "The norm of the residual of that eigenvalue and its vector."),
      number<&Statistics::seconds>("seconds", "The wall-clock time of the call."),
      number<&Statistics::callback_seconds>(
          "callback_seconds", "The part of that time spent in the callbacks for f and its derivatives."),
      {"workspace_bytes", "The most memory that the solver's vectors and matrices held at once.",
       [](const Results &results) { return static_cast<double>(results.workspace.arena.peak_bytes()); }},
      {"threads", "The threads that the call could use.",
       [](const Results &results) { return static_cast<double>(results.workspace.threads); }},
      {"levels", "The number of levels that were used, the finest included.",
       [](const Results &results) { return static_cast<double>(level_count(results.workspace.counts)); }},

      by_level("unknowns", &LevelCounts::unknowns, "The size of the level."),
      {"iterations", "Iterations, accepted or not.",
       [](const Results &results) { return static_cast<double>(results.statistics.iterations); },
       &LevelCounts::iterations},
      by_level("objective_evaluations", &LevelCounts::objective_evaluations, "Evaluations of f."),
      by_level("gradient_evaluations", &LevelCounts::gradient_evaluations,
               "Evaluations of g, those for differences included."),
      by_level("hessian_evaluations", &LevelCounts::hessian_evaluations,
               "Hessians whose entries were evaluated or recovered."),
      by_level("hessian_vector_evaluations", &LevelCounts::hessian_vector_evaluations,
               "Calls of the Hessian-vector callback."),
      by_level("hessian_products", &LevelCounts::hessian_products, "Products with the Hessian, from any source."),
      by_level("smoothing_sweeps", &LevelCounts::smoothing_sweeps, "Sweeps of coordinate minimization."),
      by_level("restrictions", &LevelCounts::restrictions, "Restrictions from this level to the next coarser."),
      by_level("prolongations", &LevelCounts::prolongations, "Prolongations to this level from the next coarser."),
      by_level("factorizations", &LevelCounts::factorizations, "Cholesky factorizations."),
      by_level("backtracks", &LevelCounts::backtracks, "Trial steps that were shortened along their direction."),

      word<&Statistics::method>("method",
                                "The method that ended the minimization: rmtr, newton, lbfgs, or multigrid_newton, "
                                "which only auto runs."),
      word<&Statistics::subproblem>("subproblem", "The subproblem solver that ran last: tcg, gltr, ms or mms."),
      word<&Statistics::hessian_source>("hessian_source",
                                        "Where the Hessian came from: entries, products or differences."),
      word<&Statistics::coarsening>(
          "coarsening",
          "What made the Hessian's coarse levels: geometric, adapted (a grid with transfers from the entries), "
          "given, algebraic, direct (it was factorized whole) or none."),
      word<&Statistics::start>("start", "Where the minimization began: given or coarse_to_fine."),
      {"ignored_options",
       "The options, parted by spaces, that differ from their defaults and that the minimization had no use for.",
       nullptr, nullptr, [](const Results &results) -> const std::string & { return results.ignored_options; }},
  };
}

const Statistic &statistic_named(std::string_view name) { return row_named(statistic_table(), name, "statistic"); }

}  // namespace

const char *Statistic::kind() const {
  if (level_count != nullptr) return "level";
  return word != nullptr ? "text" : "number";
}

const std::vector<Statistic> &statistic_table() {
  static const std::vector<Statistic> table = all_statistics();
  return table;
}

double statistic_value(const Results &results, std::string_view name) {
  const Statistic &row = statistic_named(name);
  if (row.word != nullptr) fail(MLOPT_ERROR_ARGUMENT, "statistic ", row.name, " is a text, not a number");
  if (row.number != nullptr) return row.number(results);
  return static_cast<double>(results.workspace.counts.levels[0].*row.level_count);
}

double level_statistic_value(const Results &results, std::string_view name, int level) {
  const Statistic &row = statistic_named(name);
  if (row.level_count == nullptr) fail(MLOPT_ERROR_ARGUMENT, "statistic ", row.name, " is not kept by level");
  const int count = level_count(results.workspace.counts);
  if (level < 0 || level >= count) fail(MLOPT_ERROR_ARGUMENT, "level is ", level, "; expected [0, ", count, ")");
  if (level == 0) return statistic_value(results, name);
  return static_cast<double>(results.workspace.counts.levels[level].*row.level_count);
}

const std::string &statistic_text(const Results &results, std::string_view name) {
  const Statistic &row = statistic_named(name);
  if (row.word == nullptr) fail(MLOPT_ERROR_ARGUMENT, "statistic ", row.name, " is a number, not a text");
  return row.word(results);
}

}  // namespace mlopt
