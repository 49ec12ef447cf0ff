#include "study/sweep/work_queue.hpp"

#include <fmt/ranges.h>

#include <sstream>
#include <utility>

#include "core/collective.hpp"
#include "platform/stop_signals.hpp"

namespace steadfast {
namespace {

constexpr int head = 0;

/// A request for rows is answered with rows, and a group's closing is confirmed. The other two go unanswered.
enum Subject { rows_subject, record_subject, stop_subject, close_subject };

/// The text of a request from a group that is still busy. It gets no rows of another, which may fall free sooner.
constexpr const char* in_advance = "in advance";

/// From this relative residual a run has a few steps to go, which is time enough for rank 0 to answer.
constexpr double nearly_converged = 1e-4;

std::optional<int> first_of(std::deque<int>& rows) {
  if (rows.empty()) return std::nullopt;
  const int row = rows.front();
  rows.pop_front();
  return row;
}

void stop_on_signal(WorkQueue& queue) {
  if (const int number = received_stop_signal(); number != 0) queue.stop("signal " + signal_name(number));
}

}  // namespace

MainQueue::MainQueue(MPI_Comm leaders, std::vector<int> rows, Sweep sweep)
    : mailbox_(leaders),
      shares_(std::move(rows), size_of(leaders)),
      sweep_(std::move(sweep)),
      is_working_(size_of(leaders), true) {
  is_working_[head] = false;
}

bool MainQueue::goes_on(const Iteration& step, double seconds) noexcept {
  answer_all();
  return sweep_.progress.goes_on(step, seconds) && stop_reason_.empty();
}

std::optional<int> MainQueue::next_row() {
  stop_on_signal(*this);
  if (rows_.empty()) std::ranges::copy(rows_for(head), std::back_inserter(rows_));
  answer_all();
  return stop_reason_.empty() ? first_of(rows_) : std::nullopt;
}

void MainQueue::hand_in(int row, const CaseRecord& record) {
  if (failure_) return;
  try {
    sweep_.take(row, record);
  } catch (const std::exception& error) {  // this rank may be in the midst of a step
    failure_ = std::current_exception();
    stop(error.what());
  }
}

void MainQueue::stop(const std::string& reason) {
  if (!stop_reason_.empty()) return;
  stop_reason_ = reason;
  for (int group = 0; group < std::ssize(is_working_); ++group) {
    if (is_working_[group]) mailbox_.send(group, stop_subject);
  }
}

void MainQueue::close() {
  while (std::ranges::count(is_working_, true) > 0) {
    stop_on_signal(*this);
    sweep_.progress.goes_on({}, 0);
    if (const auto message = mailbox_.poll_idly()) answer(*message);
  }
  mailbox_.flush();
  if (failure_) std::rethrow_exception(failure_);
}

std::vector<int> MainQueue::rows_for(int group) {
  while (stop_reason_.empty()) {
    std::vector<int> rows = shares_.next_for(group);
    if (rows.empty() || std::erase_if(rows, sweep_.is_kept) == 0 || !rows.empty()) return rows;
    stop_on_signal(*this);
  }
  return {};
}

void MainQueue::answer_all() {
  while (const auto message = mailbox_.poll()) answer(*message);
}

void MainQueue::answer(const Mailbox::Message& message) {
  const auto& [group, subject, text] = message;
  if (subject == rows_subject) {
    const bool is_served = text != in_advance || shares_.has_own_left(group);
    mailbox_.send(group, rows_subject, is_served ? fmt::to_string(fmt::join(rows_for(group), " ")) : "");
  } else if (subject == record_subject) {
    hand_in(std::stoi(text), parse_record(text.substr(text.find('{'))));
  } else if (subject == stop_subject) {
    stop(text);
  } else {
    is_working_[group] = false;
    mailbox_.send(group, close_subject);
  }
}

bool RemoteQueue::goes_on(const Iteration& step, double /*seconds*/) noexcept {
  if (step.level == 0 && step.residual < nearly_converged && !std::exchange(has_asked_in_advance_, true))
    ask_for_rows(in_advance);
  take(mailbox_.poll());
  return !is_stopped_;
}

std::optional<int> RemoteQueue::next_row() {
  stop_on_signal(*this);
  has_asked_in_advance_ = false;
  while (awaits_rows_) take(mailbox_.poll_idly());
  ask_for_rows("");
  while (awaits_rows_) take(mailbox_.poll_idly());
  return is_stopped_ ? std::nullopt : first_of(rows_);
}

void RemoteQueue::hand_in(int row, const CaseRecord& record) {
  mailbox_.send(head, record_subject, std::to_string(row) + line_of(record));
}

void RemoteQueue::stop(const std::string& reason) {
  if (!std::exchange(is_stopped_, true)) mailbox_.send(head, stop_subject, reason);
}

void RemoteQueue::close() {
  mailbox_.send(head, close_subject);
  while (!is_closed_) take(mailbox_.poll_idly());
  mailbox_.flush();
}

void RemoteQueue::ask_for_rows(const char* text) {
  if (!rows_.empty() || is_stopped_) return;
  mailbox_.send(head, rows_subject, text);
  awaits_rows_ = true;
}

void RemoteQueue::take(const std::optional<Mailbox::Message>& message) {
  if (!message) return;
  if (message->subject == stop_subject) is_stopped_ = true;
  if (message->subject == close_subject) is_closed_ = true;
  if (message->subject != rows_subject) return;
  std::istringstream numbers(message->text);
  for (int row = 0; numbers >> row;) rows_.push_back(row);
  awaits_rows_ = false;
}

}  // namespace steadfast
