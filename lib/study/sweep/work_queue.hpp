#pragma once

#include <mpi.h>

#include <algorithm>
#include <deque>
#include <exception>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "run/job.hpp"
#include "study/case_store.hpp"

namespace steadfast {

/// Shares cases among groups of ranks, so that each group solves long runs of neighbours and none falls idle early.
/// Each group starts with an equal share. One that has finished its own takes the far half of the largest that is left.
class Shares {
 public:
  Shares(std::vector<int> rows, int groups) : rows_(std::move(rows)) {
    const auto border = [&](long group) { return static_cast<int>((group * std::ssize(rows_) + groups - 1) / groups); };
    for (int group = 0; group < groups; ++group) shares_.push_back({border(group), border(group + 1)});
  }

  /// The next rows for a group; none when all have been handed out. They are few, since they cannot be taken back.
  std::vector<int> next_for(int group) {
    constexpr int most_at_once = 8;
    Share& own = shares_[group];
    if (own.size() == 0) {
      Share& largest = *std::ranges::max_element(shares_, {}, &Share::size);
      const Share far_half{largest.begin + largest.size() / 2, largest.end};
      largest.end = far_half.begin;
      own = far_half;
    }
    const int count = std::min(own.size(), std::clamp(own.size() / most_at_once, 1, most_at_once));
    own.begin += count;
    return {rows_.begin() + own.begin - count, rows_.begin() + own.begin};
  }

  bool has_own_left(int group) const { return shares_[group].size() > 0; }

 private:
  struct Share {
    int begin;
    int end;
    int size() const { return end - begin; }
  };

  std::vector<int> rows_;
  std::vector<Share> shares_;
};

/// Messages between ranks that are busy with other work. Sending never waits, and messages from one rank keep their
/// order.
class Mailbox {
 public:
  struct Message {
    int sender;
    int subject;
    std::string text;
  };

  /// Nothing else may send on this communicator.
  explicit Mailbox(MPI_Comm comm) : comm_(comm) {}

  void send(int receiver, int subject, std::string text = {});

  /// The next message, if one has come.
  std::optional<Message> poll();

  /// Waits until all that was sent has left.
  void flush();

 private:
  struct Outgoing {
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void drop_delivered();

  MPI_Comm comm_;
  std::list<Outgoing> outgoing_;
};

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
