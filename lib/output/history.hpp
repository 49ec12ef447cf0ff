#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "output/file.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// history.csv. Rows are gathered in memory, and the file is not touched before the first flush. When a solve follows
/// another, in this process or in the file that is extended, its iterations, seconds and time count on from there.
/// It has a column of times once any of its runs was time-accurate.
class History {
 public:
  History(std::filesystem::path path, bool extend, bool has_times);

  /// The last time in the file that is extended.
  double earlier_time() const { return earlier_time_; }

  /// A row that is not finite is left out.
  void add(const Iteration& step, double seconds);
  void flush();

  /// Cuts off the rows that were added to a file that is extended.
  void take_back() const noexcept;

 private:
  void read_end();

  std::filesystem::path path_;
  std::optional<File> file_;
  std::string pending_;
  std::size_t kept_bytes_ = 0;  ///< of the file that is extended: its whole lines
  bool has_times_;
  double earlier_seconds_ = 0;
  double earlier_time_ = 0;
  long earlier_iterations_ = 0;
  std::optional<long> last_iteration_;  ///< on the finest grid
};

}  // namespace steadfast
