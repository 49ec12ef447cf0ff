#pragma once

#include <deque>
#include <exception>

#include "run/job.hpp"
#include "study/case_record.hpp"
#include "study/sweep/mailbox.hpp"
#include "study/sweep/shares.hpp"

// The first rank of each group, its leader, gets cases from rank 0 and sends back their records. Rank 0 leads a group
// too, and sees to the others between the steps of its own case.
namespace steadfast {

/// A leader's link to rank 0. As a watcher of the group's runs, it cancels them when the sweep is stopped.
class WorkQueue : public Watcher {
 public:
  /// The row to solve next; nothing when none is left, or the sweep has been stopped.
  virtual std::optional<int> next_row() = 0;

  virtual void hand_in(int row, const CaseRecord& record) = 0;

  /// Stops every group after its present step.
  virtual void stop(const std::string& reason) = 0;

  /// After the group's last case. On rank 0 it returns when every group has ended.
  virtual void close() = 0;
};

/// That of rank 0. The ranks of `leaders` are the numbers of the groups.
class MainQueue : public WorkQueue {
 public:
  /// What the sweep does with its rows. `is_kept` is asked before a row is handed out.
  struct Sweep {
    std::function<bool(int row)> is_kept;
    std::function<void(int row, const CaseRecord& record)> take;
    Watcher& progress;
  };

  MainQueue(MPI_Comm leaders, std::vector<int> rows, Sweep sweep);

  /// Empty unless the sweep was stopped.
  const std::string& stop_reason() const { return stop_reason_; }

  bool goes_on(const Iteration& step, double seconds) noexcept override;
  std::optional<int> next_row() override;
  void hand_in(int row, const CaseRecord& record) override;
  void stop(const std::string& reason) override;

  /// Throws if the records could not be written.
  void close() override;

 private:
  void answer(const Mailbox::Message& message);
  void answer_all();
  std::vector<int> rows_for(int group);

  Mailbox mailbox_;
  Shares shares_;
  Sweep sweep_;
  std::deque<int> rows_;
  std::vector<bool> is_working_;  ///< of each other group
  std::string stop_reason_;
  std::exception_ptr failure_;
};

/// That of any other leader.
class RemoteQueue : public WorkQueue {
 public:
  explicit RemoteQueue(MPI_Comm leaders) : mailbox_(leaders) {}

  bool goes_on(const Iteration& step, double seconds) noexcept override;
  std::optional<int> next_row() override;
  void hand_in(int row, const CaseRecord& record) override;
  void stop(const std::string& reason) override;
  void close() override;

 private:
  void ask_for_rows(const char* text);
  void take(const std::optional<Mailbox::Message>& message);

  Mailbox mailbox_;
  std::deque<int> rows_;
  bool has_asked_in_advance_ = false;  ///< during the present case
  bool awaits_rows_ = false;
  bool is_stopped_ = false;
  bool is_closed_ = false;
};

}  // namespace steadfast
