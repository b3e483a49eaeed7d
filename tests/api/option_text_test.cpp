// Options as people type them.
#include <clocale>
#include <cstdlib>

#include "api/handles.hpp"

namespace api_test {
namespace {

class OptionText : public testing::Test {
 protected:
  int set(const char *name, const char *value) { return mlopt_solver_set_option(solver, name, value); }
  int set_all(const char *text) { return mlopt_solver_set_options(solver, text); }
  double real(const char *name) {
    double value = kNan;
    EXPECT_OK(mlopt_solver_get_option_real(solver, name, &value));
    return value;
  }

  Solver solver{Problem(1)};
};

TEST_F(OptionText, SpellingsOfOneValue) {
  for (const char *typed : {"1e-8", " 1D-8\t", "1.d-08", "+1.0E-8", ".00000001", "'1e-8'", "1e-8\xC2\xA0"}) {
    EXPECT_OK(set("gradient_rtol", "0"));
    EXPECT_OK(set("  Gradient-RTOL ", typed));
    EXPECT_EQ(real("gradient_rtol"), 1e-8) << typed;
  }
  EXPECT_OK(set("START", "Coarse-To-Fine  "));
  EXPECT_EQ(solver.option("start"), "coarse_to_fine");
  EXPECT_OK(set("max_iterations", "1d3"));
  EXPECT_EQ(solver.option("max_iterations"), "1000");
  EXPECT_OK(set("max_iterations", "9007199254740993"));
  EXPECT_EQ(solver.option("max_iterations"), "9007199254740993");
  EXPECT_OK(set("max_iterations", "Inf"));
  EXPECT_EQ(solver.option("max_iterations"), "unlimited");
  for (const char *yes : {"on", "TRUE", "Yes", "1", ".true."}) {
    EXPECT_OK(set("log", "off"));
    EXPECT_OK(set("log", yes));
    EXPECT_EQ(real("log"), 1) << yes;
  }
}

TEST_F(OptionText, NothingIsReadInPart) {
  for (const char *typed :
       {"", " ", "1e-8x", "1e", "1e-8 2", "0x10", "nan", "inf", "-1", "1e999", "1e-999", "--1", "+-1"}) {
    EXPECT_REFUSED(set("gradient_rtol", typed), "expected a number in [0, inf)") << typed;
  }
  for (const char *typed : {"1.5", "1 000", "-3", "12abc", "-1e30"}) {
    EXPECT_REFUSED(set("max_iterations", typed), "expected an integer") << typed;
  }
  EXPECT_REFUSED(set("gradient_rtol", "0,5"), "decimal point");
  EXPECT_REFUSED(set_all("gradient_rtol=0,5 log=on"), "decimal point");
  EXPECT_REFUSED(set("threads", "4294967297"), "expected an integer in");
  EXPECT_REFUSED(set("log", "2"), "on | off");
  EXPECT_REFUSED(set("method", "bfgs"), "auto | rmtr | newton | lbfgs");
  EXPECT_EQ(real("gradient_rtol"), 0);
}

TEST_F(OptionText, AnUnknownNameSuggestsTheNearest) {
  EXPECT_REFUSED(set("max_iter", "1"), "did you mean max_iterations?");
  EXPECT_REFUSED(set("mehtod", "auto"), "did you mean method?");
  EXPECT_REFUSED(set("zzzzzzz", "1"), "mlopt_option_describe lists them");
  EXPECT_REFUSED(set(std::string(100000, 'a').c_str(), "1"), "aaa...");
}

TEST_F(OptionText, TypedSettersAndGetters) {
  int64_t integer = 0;
  EXPECT_OK(mlopt_solver_set_option_real(solver, "gradient_atol", 0.1 + 0.2));
  EXPECT_EQ(real("gradient_atol"), 0.1 + 0.2);
  EXPECT_OK(mlopt_solver_set_option_integer(solver, "max_seconds", 3));
  EXPECT_EQ(real("max_seconds"), 3);
  EXPECT_OK(mlopt_solver_set_option_real(solver, "threads", 2));
  EXPECT_OK(mlopt_solver_get_option_integer(solver, "threads", &integer));
  EXPECT_EQ(integer, 2);
  EXPECT_REFUSED(mlopt_solver_set_option_real(solver, "threads", 2.5), "expected an integer");
  EXPECT_REFUSED(mlopt_solver_set_option_real(solver, "max_seconds", kNan), "expected a number");
  EXPECT_REFUSED(mlopt_solver_set_option_integer(solver, "method", 1), "is a word");
  EXPECT_REFUSED(mlopt_solver_get_option_integer(solver, "max_seconds", &integer), "not an integer");
}

TEST_F(OptionText, EveryDefaultIsListedAndAccepted) {
  int count = 0;
  ASSERT_OK(mlopt_option_count(&count));
  ASSERT_GT(count, 10);
  for (int index = 0; index < count; ++index) {
    const char *name = nullptr;
    const char *initial = nullptr;
    ASSERT_OK(mlopt_option_describe(index, &name, nullptr, &initial, nullptr));
    EXPECT_EQ(solver.option(name), initial);
    EXPECT_OK(set(name, initial));
    EXPECT_EQ(solver.option(name), initial);
  }
}

TEST_F(OptionText, FilesFromAnySystem) {
  for (const char *text :
       {"method=lbfgs\nmax_iterations=7",
        "\xEF\xBB\xBF# tuned: a=b\r\n\r\nMethod = \"lbfgs\"  # no Hessian\r\nmax-iterations\t=\t7\r\n",
        "method=lbfgs\rmax_iterations=7\r", "method=lbfgs max_iterations=7", "method = lbfgs, max_iterations = 7;",
        "method=lbfgs;max_iterations=7"}) {
    const Solver fresh(Problem(1), text);
    EXPECT_EQ(fresh.option("method"), "lbfgs") << text;
    EXPECT_EQ(fresh.option("max_iterations"), "7") << text;
  }
  EXPECT_REFUSED(set_all("\xFF\xFEm"), "UTF-16");
}

TEST_F(OptionText, AllOrNone) {
  EXPECT_REFUSED(set_all("method=lbfgs\r\n\r\nthreads=many\r\n"), "line 3: option threads cannot be \"many\"");
  EXPECT_REFUSED(set_all("method=lbfgs\nlog"), "line 2: expected name=value");
  EXPECT_REFUSED(set_all("method= threads=1"), "option method cannot be");
  EXPECT_EQ(solver.option("method"), "auto");
}

TEST_F(OptionText, TheEnvironmentComesBeforeTheProgram) {
  setenv("MLOPT_OPTIONS", "method=newton threads=3", 1);
  const Solver tuned(Problem(1), "threads=2");
  EXPECT_EQ(tuned.option("method"), "newton");
  EXPECT_EQ(tuned.option("threads"), "2");
  setenv("MLOPT_OPTIONS", "metod=newton", 1);
  mlopt_solver *refused = nullptr;
  EXPECT_REFUSED(mlopt_solver_create(Problem(1), &refused), "MLOPT_OPTIONS, line 1: unknown option");
  unsetenv("MLOPT_OPTIONS");
}

// The build makes the locale from decimal_comma.locale.
TEST_F(OptionText, UnderALocaleWithADecimalComma) {
  setenv("LOCPATH", MLOPT_TEST_LOCALES, 1);
  const bool found = std::setlocale(LC_NUMERIC, "decimal_comma") != nullptr;
  unsetenv("LOCPATH");
  if (!found) GTEST_SKIP() << "localedef could not make the locale";
  EXPECT_EQ(std::to_string(0.5), "0,500000");
  EXPECT_OK(set("gradient_rtol", "0.25"));
  EXPECT_EQ(real("gradient_rtol"), 0.25);
  EXPECT_EQ(solver.option("gradient_rtol"), "0.25");
  std::setlocale(LC_NUMERIC, "C");
}

}  // namespace
}  // namespace api_test
