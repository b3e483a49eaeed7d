#include "gallery/request.hpp"

#include <charconv>
#include <stdexcept>

namespace mlopt::gallery {
namespace {

[[noreturn]] void refuse(const std::string &flag, const std::string &expected, const std::string &value) {
  throw std::invalid_argument(flag + " takes " + expected + ", not '" + value + "'");
}

template <class Number>
std::optional<Number> to_number(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

Size parse_size(const std::string &text) {
  Size size;
  for (size_t begin = 0; begin <= text.size();) {
    const size_t end = std::min(text.find('x', begin), text.size());
    const auto count = to_number<int64_t>(std::string_view(text).substr(begin, end - begin));
    if (!count) refuse("--size", "whole numbers, as in 255 or 1000x700", text);
    size.push_back(*count);
    begin = end + 1;
  }
  return size;
}

Hessian parse_hessian(const std::string &text) {
  if (text == "entries") return Hessian::kEntries;
  if (text == "hv") return Hessian::kProduct;
  if (text == "gradient") return Hessian::kGradient;
  refuse("--hessian", "entries, hv or gradient", text);
}

void add_parameter(const std::string &text, Parameters &parameters) {
  const size_t equals = text.find('=');
  const auto value = equals == std::string::npos ? std::nullopt : to_number<double>(text.substr(equals + 1));
  if (!value) refuse("--set", "NAME=NUMBER", text);
  parameters[text.substr(0, equals)] = *value;
}

bool apply_switch(const std::string &flag, Request &request) {
  static const std::map<std::string, Action> actions = {{"--help", Action::kHelp},
                                                        {"-h", Action::kHelp},
                                                        {"--list", Action::kList},
                                                        {"--options", Action::kListOptions},
                                                        {"--check", Action::kCheck}};
  const std::map<std::string, bool *> switches = {{"--finest-only", &request.supply.finest_only},
                                                  {"--stencil", &request.supply.declare_stencil},
                                                  {"--no-grid", &request.supply.hide_grid},
                                                  {"--quiet", &request.quiet},
                                                  {"--statistics", &request.statistics}};
  if (actions.contains(flag)) request.action = actions.at(flag);
  if (switches.contains(flag)) *switches.at(flag) = true;
  return actions.contains(flag) || switches.contains(flag);
}

void apply_flag(const std::string &flag, const std::function<std::string()> &value, Request &request) {
  if (flag == "--size") {
    request.size = parse_size(value());
  } else if (flag == "--hessian") {
    request.supply.hessian = parse_hessian(value());
  } else if (flag == "--set") {
    add_parameter(value(), request.parameters);
  } else if (flag == "--save") {
    request.files.push_back(value());
  } else if (flag == "--random") {
    const std::string text = value();
    request.seed = to_number<uint64_t>(text);
    if (!request.seed) refuse(flag, "a seed, which is a whole number", text);
  } else {
    throw std::invalid_argument("there is no flag " + flag + "; see --help");
  }
}

}  // namespace

Request parse_request(const std::vector<std::string> &words) {
  Request request;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string &word = words[i];
    const size_t equals = word.find('=');
    if (apply_switch(word, request)) continue;
    if (word.starts_with('-')) {
      const std::string flag = word.substr(0, equals);
      if (apply_switch(flag, request)) throw std::invalid_argument(flag + " takes no value");
      const auto value = [&] {
        if (equals != std::string::npos) return word.substr(equals + 1);
        if (++i == words.size()) throw std::invalid_argument(word + " needs a value");
        return words[i];
      };
      apply_flag(flag, value, request);
    } else if (equals != std::string::npos) {
      request.options.push_back(word);
    } else if (request.name.empty()) {
      request.name = word;
    } else {
      throw std::invalid_argument("'" + word + "' follows the problem's name, but is no flag or option=value");
    }
  }
  if (request.name.empty() && (request.action == Action::kSolve || request.action == Action::kCheck)) {
    throw std::invalid_argument("name a problem; see --list and --help");
  }
  return request;
}

const char *usage() {
  return R"(Usage: mlopt-gallery NAME [FLAG ...] [option=value ...]
Minimizes one of the gallery's problems with mlopt, and shows the log and the time.

The problem
  --size N          N interior nodes on each axis, or NxM, or NxMxK
  --set NAME=VALUE  a parameter of the problem, as --list shows them
  --random SEED     start from random numbers instead of zero

What mlopt is given (by default, all that the problem knows)
  --hessian WAY     entries, hv (products only) or gradient (no second derivatives)
  --finest-only     no evaluation on coarse levels
  --stencil         declare the stencil with hv or gradient too
  --no-grid         a sparsity pattern in place of the grid

Output
  --save FILE       write the solution to FILE.npy for NumPy or FILE.vtk for ParaView
  --quiet           no iteration log
  --statistics      show every statistic

Instead of solving
  --check           check the problem's derivatives at the start
  --list            list the problems and their parameters
  --options         list the solver's options
  --help            show this text

The exit status is 0 after convergence, 1 after an early stop, and 2 after an error.

Examples
  mlopt-gallery surface --size 1023 --save surface.vtk
  mlopt-gallery bratu --size 1000x700 --hessian gradient --finest-only
  mlopt-gallery poisson3d --size 63 method=rmtr gradient_rtol=1e-8
)";
}

}  // namespace mlopt::gallery
