// One row of the option table: a name, the values that it accepts, its help, and the member of Settings that it
// stands for. The default is that member's initial value.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "methods/report.hpp"
#include "methods/settings.hpp"

// Names a member of Settings in a row, such as MLOPT_SETTING(subproblem.kind).
#define MLOPT_SETTING(member) ([](auto &settings) -> auto & { return settings.member; })

namespace mlopt {

enum class OptionType { kSwitch, kInteger, kReal, kWord };

// A real option uses `real`. The others use `integer`: the number, 0 or 1, or the place of the word in its list.
struct OptionValue {
  Index integer = 0;
  double real = 0;

  bool operator==(const OptionValue &) const = default;
};

// Infinity is a value only as a closed end.
struct Interval {
  double low = -kInfinity;
  double high = kInfinity;
  bool low_open = false;
  bool high_open = false;
};
constexpr Interval closed(double low, double high) { return {low, high, false, false}; }
constexpr Interval between(double low, double high) { return {low, high, true, true}; }
constexpr Interval at_least(double low) { return {low, kInfinity, false, true}; }

// As an integer option's upper end and value, this reads and prints as "unlimited".
constexpr Index kUnlimited = std::numeric_limits<Index>::max();

// What a minimization must be like for an option to matter. The statistics tell what `auto` chose.
struct Condition {
  const char *text = "";  // completes "it needs"
  bool (*holds)(const Settings &settings, const Statistics &statistics) = nullptr;
};

struct Option {
  const char *name = "";
  const char *help = "";
  Condition needs;  // empty if the option always matters
  OptionType type = OptionType::kSwitch;
  Interval interval;
  Index lowest = 0;
  Index highest = 1;
  std::vector<std::string> words;
  std::function<OptionValue(const Settings &)> get;
  std::function<void(Settings &, OptionValue)> set;

  // Filled in by the table.
  std::string accepted_text;
  std::string default_text;
  std::string full_help;  // with the condition

  Option needing(const Condition &condition) && {
    needs = condition;
    return std::move(*this);
  }
};

using Options = std::vector<Option>;

template <class Member>
using SettingType = std::remove_reference_t<std::invoke_result_t<Member, Settings &>>;

template <class Member>
Option numeric_option(OptionType type, const char *name, Member member, const char *help) {
  using Type = SettingType<Member>;
  constexpr auto kPart = [] {
    if constexpr (std::is_floating_point_v<Type>) {
      return &OptionValue::real;
    } else {
      return &OptionValue::integer;
    }
  }();
  Option option;
  option.name = name;
  option.help = help;
  option.type = type;
  option.get = [=](const Settings &settings) {
    OptionValue value;
    value.*kPart = member(settings);
    return value;
  };
  option.set = [=](Settings &settings, OptionValue value) { member(settings) = static_cast<Type>(value.*kPart); };
  return option;
}

template <class Member>
Option switch_option(const char *name, Member member, const char *help) {
  static_assert(std::is_same_v<SettingType<Member>, bool>);
  return numeric_option(OptionType::kSwitch, name, member, help);
}

template <class Member>
Option integer_option(const char *name, Member member, Index lowest, Index highest, const char *help) {
  static_assert(std::is_integral_v<SettingType<Member>>);
  Option option = numeric_option(OptionType::kInteger, name, member, help);
  option.lowest = lowest;
  option.highest = std::min<Index>(highest, std::numeric_limits<SettingType<Member>>::max());
  return option;
}

template <class Member>
Option real_option(const char *name, Member member, Interval interval, const char *help) {
  static_assert(std::is_same_v<SettingType<Member>, double>);
  Option option = numeric_option(OptionType::kReal, name, member, help);
  option.interval = interval;
  return option;
}

// Words are in lower case, with _ between their parts.
template <class Member>
Option word_option(const char *name, Member member,
                   std::initializer_list<std::pair<const char *, SettingType<Member>>> choices, const char *help) {
  Option option;
  option.name = name;
  option.help = help;
  option.type = OptionType::kWord;
  std::vector<SettingType<Member>> meanings;
  for (const auto &[word, meaning] : choices) {
    option.words.emplace_back(word);
    meanings.push_back(meaning);
  }
  option.get = [=](const Settings &settings) {
    return OptionValue{std::find(meanings.begin(), meanings.end(), member(settings)) - meanings.begin(), 0};
  };
  option.set = [=](Settings &settings, OptionValue value) { member(settings) = meanings[value.integer]; };
  return option;
}

// The rows of each area, one file each.
Options general_options();
Options subproblem_options();
Options trust_region_options();
Options rmtr_options();
Options lbfgs_options();

}  // namespace mlopt
