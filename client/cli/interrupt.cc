#include "client/cli/interrupt.h"

#include <semaphore.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace arctour::cli {
namespace {

// timeout(1) and some terminals deliver one interrupt twice.
constexpr std::int64_t kEchoMilliseconds = 1000;

sem_t signalled;
std::atomic<std::int64_t> first_signal_at = 0;

void OnSignal(int signal) {
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = 1000 * clock.tv_sec + clock.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (first_signal_at.compare_exchange_strong(first, now)) {
    sem_post(&signalled);
  } else if (now - first > kEchoMilliseconds) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

void Handle(void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

}  // namespace

Interrupt::Interrupt() {
  sem_init(&signalled, 0, 0);
  first_signal_at = 0;
  relay_ = std::jthread([this] {
    while (sem_wait(&signalled) != 0) {
    }
    source_.request_stop();
  });
  Handle(OnSignal);
}

Interrupt::~Interrupt() {
  if (first_signal_at == 0) Handle(SIG_DFL);  // Otherwise an echo may still be on its way.
  sem_post(&signalled);
}

}  // namespace arctour::cli
