#pragma once

#include <optional>
#include <string>
#include <utility>

#include "solve/outcome.hpp"

namespace steadfast {

/// The text of history.csv. When a solve follows another, in this process or in the file that is extended, its
/// iterations, seconds and time count on from there. It has a column of times once any of its runs was time-accurate.
class History {
 public:
  /// `earlier` is the content of the file that is extended, if any.
  History(std::string_view earlier, bool has_times);

  /// The last time in that file.
  double earlier_time() const { return earlier_time_; }

  /// A row that is not finite is left out.
  void add(const Iteration& step, double seconds);

  /// Those that were not taken yet, from the header on.
  std::string take_lines() { return std::exchange(lines_, {}); }

 private:
  std::string lines_;
  bool has_times_;
  double earlier_seconds_ = 0;
  double earlier_time_ = 0;
  long earlier_iterations_ = 0;
  std::optional<long> last_iteration_;  ///< on the finest grid
};

}  // namespace steadfast
