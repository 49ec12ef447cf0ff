#include "study/sweep/work_queue.hpp"

#include <fmt/ranges.h>

#include <sstream>
#include <thread>
#include <utility>

#include "core/collective.hpp"

namespace steadfast {
namespace {

/// Rank 0 answers a request with rows, and confirms a group's closing. A stop goes to rank 0, and from there to all.
enum Subject { request, rows, record_of_row, stop_all, closing, closed };

/// The text of a request from a group that is still busy. It gets no rows of another, which may fall free sooner.
constexpr const char* in_advance = "in advance";

/// From this relative residual a run has a few steps to go, which is time enough for rank 0 to answer.
constexpr double nearly_converged = 1e-4;

}  // namespace

void Mailbox::send(int receiver, int subject, std::string text) {
  Outgoing& message = outgoing_.emplace_back(Outgoing{std::move(text)});
  MPI_Isend(message.text.data(), static_cast<int>(message.text.size()), MPI_CHAR, receiver, subject, comm_,
            &message.request);
}

std::optional<Mailbox::Message> Mailbox::poll() {
  drop_delivered();
  // A library may use one probe to take in what has arrived, and report it only at the next.
  int has_come = 0;
  MPI_Status status;
  for (int probe = 0; probe < 3 && has_come == 0; ++probe)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &has_come, &status);
  if (has_come == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.text.data(), size, MPI_CHAR, message.sender, message.subject, comm_, MPI_STATUS_IGNORE);
  return message;
}

void Mailbox::flush() {
  while (!outgoing_.empty()) drop_delivered();
}

void Mailbox::drop_delivered() {
  outgoing_.remove_if([](Outgoing& message) {
    int is_delivered = 0;
    MPI_Test(&message.request, &is_delivered, MPI_STATUS_IGNORE);
    return is_delivered != 0;
  });
}

WorkQueue::WorkQueue(MPI_Comm leaders, std::optional<Work> work)
    : mailbox_(leaders), work_(std::move(work)), is_working_(work_ ? size_of(leaders) : 0, true) {}

bool WorkQueue::goes_on(const Iteration& step, double seconds) noexcept {
  if (step.level == 0 && step.residual < nearly_converged && !std::exchange(has_asked_in_advance_, true))
    ask_for_rows(in_advance);
  read_messages();
  if (work_) work_->progress.goes_on(step, seconds);
  return stop_reason_.empty();
}

std::optional<int> WorkQueue::next_row() {
  has_asked_in_advance_ = false;
  wait_until([&] { return !awaits_rows_; });
  ask_for_rows("");
  wait_until([&] { return !awaits_rows_; });
  if (rows_.empty() || !stop_reason_.empty()) return std::nullopt;
  const int row = rows_.front();
  rows_.pop_front();
  return row;
}

void WorkQueue::hand_in(int row, const CaseRecord& record) {
  mailbox_.send(0, record_of_row, std::to_string(row) + line_of(record));
}

void WorkQueue::stop(const std::string& reason) {
  if (!stop_reason_.empty()) return;
  stop_reason_ = reason;
  if (!work_) mailbox_.send(0, stop_all, reason);
  for (int group = 1; group < std::ssize(is_working_); ++group) {
    if (is_working_[group]) mailbox_.send(group, stop_all, reason);
  }
}

std::string WorkQueue::close() {
  is_closing_ = true;
  mailbox_.send(0, closing);
  wait_until([&] { return is_closed_ && std::ranges::count(is_working_, true) == 0; });
  mailbox_.flush();
  if (failure_) std::rethrow_exception(failure_);
  return stop_reason_;
}

void WorkQueue::ask_for_rows(const char* text) {
  if (!rows_.empty() || !stop_reason_.empty()) return;
  mailbox_.send(0, request, text);
  awaits_rows_ = true;
}

void WorkQueue::read_messages() {
  while (const auto message = mailbox_.poll()) {
    if (message->subject == rows) {
      std::istringstream numbers(message->text);
      for (int row = 0; numbers >> row;) rows_.push_back(row);
      awaits_rows_ = false;
    } else if (message->subject == closed) {
      is_closed_ = true;
    } else if (work_) {
      serve(*message);
    } else {
      stop_reason_ = message->text;
    }
  }
}

/// A rank that waits leaves its core to others.
void WorkQueue::wait_until(const std::function<bool()>& is_done) {
  while (true) {
    // A group that has closed must send no more.
    if (const int number = received_stop_signal(); number != 0 && (work_ || !is_closing_))
      stop("signal " + signal_name(number));
    read_messages();
    if (is_done()) return;
    if (work_) work_->progress.goes_on({}, 0);
    std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
}

void WorkQueue::serve(const Mailbox::Message& message) {
  const auto& [group, subject, text] = message;
  if (subject == request) {
    const bool is_served = text != in_advance || work_.value().shares.has_own_left(group);
    mailbox_.send(group, rows, is_served ? fmt::to_string(fmt::join(rows_for(group), " ")) : "");
  } else if (subject == stop_all) {
    stop(text);
  } else if (subject == closing) {
    is_working_[group] = false;
    mailbox_.send(group, closed);
  } else if (!failure_) {
    try {
      work_.value().take(std::stoi(text), parse_record(text.substr(text.find('{'))));
    } catch (const std::exception& error) {  // this rank may be in the midst of a step
      failure_ = std::current_exception();
      stop(error.what());
    }
  }
}

std::vector<int> WorkQueue::rows_for(int group) {
  while (received_stop_signal() == 0) {
    std::vector<int> next = work_.value().shares.next_for(group);
    if (next.empty() || std::erase_if(next, work_.value().is_kept) == 0 || !next.empty()) return next;
  }
  return {};
}

}  // namespace steadfast
