/* Writes docs/options.md or docs/statistics.md, as the argument says, from the library's own tables. */
#include <stdio.h>
#include <string.h>

#include "mlopt.h"

static void write_cell(const char *text) {
  fputs("| ", stdout);
  for (; *text != '\0'; ++text) printf(strchr("|*<", *text) != NULL ? "\\%c" : "%c", *text);
  fputs(" ", stdout);
}

static void write_options(void) {
  puts(
      "# Options\n\n"
      "Set an option with `mlopt_solver_set_option`, several with `mlopt_solver_set_options`, or from outside the\n"
      "program with the environment variable `MLOPT_OPTIONS`. Each new solver reads the variable, so an option "
      "that\n"
      "the program sets afterwards wins.\n\n"
      "```sh\nMLOPT_OPTIONS='method=rmtr log=on' ./my-program\n```\n\n"
      "- Line ends, spaces, commas or semicolons part the `name=value` pairs, and `#` starts a comment.\n"
      "- Letter case does not matter, `-` may stand for `_`, and a value may be in quotes.\n"
      "- Numbers have a decimal point in every locale, and may be written as in Fortran (`1d-8`).\n"
      "- A switch also takes `true`, `false`, `yes`, `no`, `1` and `0`.\n"
      "- An unknown name or a bad value is an error, and then no option of that text is set.\n"
      "- An option whose need is not met has no effect. The log then says so, and the statistic "
      "`ignored_options` lists it.\n  A need for a method is also met when `auto` chooses that method.\n\n"
      "| Name | Default | Values | Meaning |\n|---|---|---|---|");
  const char *name, *values, *initial, *help;
  for (int index = 0; mlopt_option_describe(index, &name, &values, &initial, &help) == 0; ++index) {
    printf("| `%s` | `%s` ", name, initial);
    write_cell(values);
    write_cell(help);
    puts("|");
  }
}

static void write_statistics_of_kind(const char *wanted, const char *introduction) {
  printf("\n%s\n\n| Name | Meaning |\n|---|---|\n", introduction);
  const char *name, *kind, *help;
  for (int index = 0; mlopt_statistic_describe(index, &name, &kind, &help) == 0; ++index) {
    if (strcmp(kind, wanted) != 0) continue;
    printf("| `%s` ", name);
    write_cell(help);
    puts("|");
  }
}

static void write_statistics(void) {
  puts(
      "# Statistics\n\n"
      "They describe a solver's latest solve, step, eigenpair or derivative check, however it ended. A monitor "
      "may\n"
      "read them during a solve. What the call did not compute is NaN, 0 for a count, or an empty word.");
  write_statistics_of_kind("number", "## Numbers\n\nRead these with `mlopt_solver_get_statistic`.");
  write_statistics_of_kind("level",
                           "## Counts by level\n\nRead these with `mlopt_solver_get_level_statistic`. "
                           "`mlopt_solver_get_statistic` gives the finest level's.");
  write_statistics_of_kind("text", "## Words\n\nRead these with `mlopt_solver_get_text_statistic`.");
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  if (strcmp(argv[1], "options") == 0) {
    write_options();
  } else {
    write_statistics();
  }
  puts("\nThis page is written from the library's table by `cmake --build build --target update_tables`.");
  return 0;
}
