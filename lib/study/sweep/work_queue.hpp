#pragma once

#include <deque>
#include <exception>

#include "run/job.hpp"
#include "study/case_record.hpp"
#include "study/sweep/mailbox.hpp"
#include "study/sweep/shares.hpp"

namespace steadfast {

/// The first rank of each group, its leader, gets rows from rank 0 and sends back their records. Rank 0 leads a group
/// too, and serves all the leaders between the steps of its own case. As a watcher of its group's runs, the queue
/// cancels them when the sweep is stopped.
class WorkQueue : public Watcher {
 public:
  /// What rank 0 serves.
  struct Work {
    Shares shares;
    std::function<bool(int row)> is_kept;  ///< asked before a row is handed out
    std::function<void(int row, const CaseRecord& record)> take;
    Watcher& progress;
  };

  /// The ranks of `leaders` are the numbers of the groups. Only rank 0 has the `work`.
  WorkQueue(MPI_Comm leaders, std::optional<Work> work);

  bool goes_on(const Iteration& step, double seconds) noexcept override;

  /// The row to solve next; nothing when none is left, or the sweep has been stopped.
  std::optional<int> next_row();

  void hand_in(int row, const CaseRecord& record);

  /// Stops every group after its present step.
  void stop(const std::string& reason);

  /// After the group's last case. On rank 0 it returns when every group has ended, and throws if a record could not be
  /// taken. Returns why the sweep was stopped, if it was.
  std::string close();

 private:
  void ask_for_rows(const char* text);
  void read_messages();
  void wait_until(const std::function<bool()>& is_done);
  void serve(const Mailbox::Message& message);
  std::vector<int> rows_for(int group);

  Mailbox mailbox_;
  std::deque<int> rows_;
  bool has_asked_in_advance_ = false;  ///< during the present case
  bool awaits_rows_ = false;
  bool is_closing_ = false, is_closed_ = false;
  std::string stop_reason_;

  // On rank 0.
  std::optional<Work> work_;
  std::vector<bool> is_working_;  ///< of each group
  std::exception_ptr failure_;
};

}  // namespace steadfast
