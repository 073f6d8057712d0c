// Ctrl-C as a stop token.

#pragma once

#include <stop_token>
#include <thread>

namespace arctour::cli {

// While one lives, SIGINT and SIGTERM request a stop. Another, a second or more later, ends the
// program at once. Only one may live at a time.
class Interrupt {
 public:
  Interrupt();
  ~Interrupt();

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::jthread relay_;  // A signal handler may not request a stop itself.
};

}  // namespace arctour::cli
