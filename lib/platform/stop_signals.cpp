#include "platform/stop_signals.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <ctime>
#include <utility>

#include "core/collective.hpp"

namespace steadfast {
namespace {

constexpr std::array<std::pair<int, const char*>, 5> stop_signals{
    {{SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGUSR1, "SIGUSR1"}, {SIGHUP, "SIGHUP"}, {SIGXCPU, "SIGXCPU"}}};

std::atomic<int> received{0};
std::atomic<long> received_at{0};  ///< milliseconds

void remember(int number) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const long now = 1000 * time.tv_sec + time.tv_nsec / 1000000;
  if (received == 0) {
    received_at = now;
    received = number;
  } else if (number == SIGINT && now - received_at >= 1000) {  // sooner, it is one request delivered twice
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
}

bool is_blocked(int number) {
  sigset_t blocked{};
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  return sigismember(&blocked, number) == 1;
}

}  // namespace

void keep_ignoring_hang_ups() {
  struct sigaction present {};
  sigaction(SIGHUP, nullptr, &present);
  if (present.sa_handler != SIG_IGN) return;
  sigset_t hang_up{};
  sigemptyset(&hang_up);
  sigaddset(&hang_up, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &hang_up, nullptr);
}

void block_stop_signals() {
  sigset_t all{};
  sigemptyset(&all);
  for (const auto& signal : stop_signals) sigaddset(&all, signal.first);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = remember;
  action.sa_flags = SA_RESTART;
  keep_ignoring_hang_ups();
  for (const auto& [number, name] : stop_signals) {
    if (number == SIGHUP && is_blocked(SIGHUP)) {
      std::signal(SIGHUP, SIG_IGN);  // for a library's thread that has a mask of its own
    } else {
      sigaction(number, &action, nullptr);
    }
  }
}

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

int received_stop_signal() { return received; }

std::string signal_name(int number) {
  for (const auto& [known, name] : stop_signals) {
    if (known == number) return name;
  }
  return std::to_string(number);
}

std::optional<std::string> interruption_of(MPI_Comm comm, double seconds, std::optional<double> max_seconds) {
  std::array news{static_cast<double>(received_stop_signal()), seconds};
  reduce(comm, news, MPI_MAX);
  if (news[0] > 0) return "signal " + signal_name(static_cast<int>(news[0]));
  if (max_seconds && news[1] >= *max_seconds) return "wall-time limit reached (solver.max-seconds)";
  return std::nullopt;
}

}  // namespace steadfast
