// The exception that ends a call, and locale-independent text for its message.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "mlopt.h"

namespace mlopt {

// Carries a nonzero MLOPT_ status, an early stop or an error, to the C boundary.
class Failure : public std::runtime_error {
 public:
  Failure(int status, const std::string &message) : std::runtime_error(message), status_(status) {}
  int status() const { return status_; }

 private:
  int status_;
};

std::string general_text(double value, int digits = 6);
std::string scientific_text(double value, int decimals);
std::string fixed_text(double value, int decimals);

template <class T>
std::string piece_text(const T &piece) {
  if constexpr (std::is_floating_point_v<T>) {
    return general_text(piece);
  } else if constexpr (std::is_integral_v<T>) {
    return std::to_string(piece);
  } else {
    return std::string(piece);
  }
}

// Joins strings and numbers.
template <class... Pieces>
std::string text(const Pieces &...pieces) {
  std::string joined;
  ((joined += piece_text(pieces)), ...);
  return joined;
}

template <class... Pieces>
[[noreturn]] void fail(int status, const Pieces &...pieces) {
  throw Failure(status, text(pieces...));
}

}  // namespace mlopt
