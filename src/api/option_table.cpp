#include "api/option_table.hpp"

#include <optional>

#include "api/named_rows.hpp"

namespace mlopt {
namespace {

std::string value_text(const Option &option, OptionValue value) {
  if (option.type == OptionType::kSwitch) return value.integer != 0 ? "on" : "off";
  if (option.type == OptionType::kWord) return option.words.at(value.integer);
  if (option.type == OptionType::kReal) return exact_text(value.real);
  return value.integer == kUnlimited ? "unlimited" : text(value.integer);
}

std::string accepted_text(const Option &option) {
  if (option.type == OptionType::kSwitch) return "on | off";
  if (option.type == OptionType::kInteger) {
    if (option.highest == kUnlimited) return text("an integer >= ", option.lowest, ", or unlimited");
    return text("an integer in [", option.lowest, ", ", option.highest, "]");
  }
  if (option.type == OptionType::kReal) {
    const Interval &range = option.interval;
    return text("a number in ", range.low_open ? "(" : "[", range.low, ", ", range.high,
                range.high_open ? ")" : "]");
  }
  std::string list;
  for (const std::string &word : option.words) list += (list.empty() ? "" : " | ") + word;
  return list;
}

Options all_options() {
  Options table;
  for (const auto area : {general_options, subproblem_options, trust_region_options, rmtr_options, lbfgs_options}) {
    for (Option &option : area()) {
      option.accepted_text = accepted_text(option);
      option.default_text = value_text(option, option.get(Settings{}));
      option.full_help =
          option.needs.holds != nullptr ? text(option.help, " It needs ", option.needs.text, ".") : option.help;
      table.push_back(std::move(option));
    }
  }
  return table;
}

const Option &option_named(std::string_view name) { return row_named(option_table(), name, "option"); }

const Option &numeric_option_named(std::string_view name) {
  const Option &option = option_named(name);
  if (option.type == OptionType::kWord) {
    fail(MLOPT_ERROR_ARGUMENT, "option ", option.name, " is a word (", option.accepted_text, "), not a number");
  }
  return option;
}

std::optional<Index> read_switch(std::string_view word) {
  for (const char *yes : {"on", "true", "yes", "1", "t", "y", ".true."}) {
    if (word == yes) return 1;
  }
  for (const char *no : {"off", "false", "no", "0", "f", "n", ".false."}) {
    if (word == no) return 0;
  }
  return std::nullopt;
}

std::optional<OptionValue> read_value(const Option &option, std::string_view typed) {
  const std::string word = canonical_word(typed);
  if (option.type == OptionType::kWord) {
    const auto found = std::find(option.words.begin(), option.words.end(), word);
    if (found == option.words.end()) return std::nullopt;
    return OptionValue{found - option.words.begin(), 0};
  }
  const std::optional<double> real = word == "unlimited" ? kInfinity : read_real(typed);
  if (option.type == OptionType::kReal) {
    const Interval &range = option.interval;
    if (!real || (range.low_open ? *real <= range.low : *real < range.low)) return std::nullopt;
    if (range.high_open ? *real >= range.high : *real > range.high) return std::nullopt;
    return OptionValue{0, *real};
  }
  std::optional<Index> integer = option.type == OptionType::kSwitch ? read_switch(word) : read_integer(typed);
  if (!integer && real >= 0x1p63) integer = kUnlimited;
  if (!integer || *integer < option.lowest || *integer > option.highest) return std::nullopt;
  return OptionValue{*integer, 0};
}

void set_from_text(const Option &option, Settings &settings, std::string_view typed) {
  const std::optional<OptionValue> value = read_value(option, typed);
  if (!value) {
    const bool has_comma = option.type != OptionType::kWord && typed.find(',') != std::string_view::npos;
    fail(MLOPT_ERROR_ARGUMENT, "option ", option.name, " cannot be ", quoted(typed), "; expected ",
         option.accepted_text, has_comma ? " (write numbers with a decimal point and no commas)" : "");
  }
  option.set(settings, *value);
}

}  // namespace

const Options &option_table() {
  static const Options table = all_options();
  return table;
}

void set_option(Settings &settings, std::string_view name, std::string_view value) {
  set_from_text(option_named(name), settings, unquoted(value));
}

void set_integer_option(Settings &settings, std::string_view name, Index value) {
  set_from_text(numeric_option_named(name), settings, text(value));
}

void set_real_option(Settings &settings, std::string_view name, double value) {
  set_from_text(numeric_option_named(name), settings, exact_text(value));
}

std::string option_text(const Settings &settings, std::string_view name) {
  const Option &option = option_named(name);
  return value_text(option, option.get(settings));
}

Index integer_option_value(const Settings &settings, std::string_view name) {
  const Option &option = numeric_option_named(name);
  if (option.type == OptionType::kReal) {
    fail(MLOPT_ERROR_ARGUMENT, "option ", option.name, " is a real number, not an integer");
  }
  return option.get(settings).integer;
}

double real_option_value(const Settings &settings, std::string_view name) {
  const Option &option = numeric_option_named(name);
  const OptionValue value = option.get(settings);
  if (option.type == OptionType::kReal) return value.real;
  return value.integer == kUnlimited ? kInfinity : static_cast<double>(value.integer);
}

std::vector<const Option *> ignored_options(const Settings &settings, const Statistics &statistics) {
  std::vector<const Option *> ignored;
  if (statistics.method.empty()) return ignored;
  const Settings defaults;
  for (const Option &option : option_table()) {
    if (option.needs.holds == nullptr || option.get(settings) == option.get(defaults)) continue;
    if (!option.needs.holds(settings, statistics)) ignored.push_back(&option);
  }
  return ignored;
}

}  // namespace mlopt
