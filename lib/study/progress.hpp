#pragma once

#include <string>
#include <vector>

#include "run/display.hpp"
#include "run/job.hpp"

namespace steadfast {

/// The forces and the time of a run that has succeeded, or else how it ended.
std::string result_text(const Summary& summary);

/// "; 3 min 20 s left", or nothing for a time that is not positive.
std::string time_left_text(double seconds);

/// The numbers in a warning change from run to run, but this does not.
std::string kind_of_warning(std::string warning);

/// Shows a study: a line for each run that has ended, with the time left. Meanwhile a terminal has a line that follows
/// the steps, and a log gets one every half minute.
class Progress : public Display {
 public:
  struct Run {
    std::string label;
    double effort = 1;  ///< its expected cost, in any unit
  };

  Progress(Console console, std::vector<Run> runs);
  ~Progress() override;

  /// The next run begins at once.
  void end_run(const Summary& summary);

  /// Ends a run whose result was there already.
  void keep_run(const Summary& summary);

  void begin(const std::vector<std::string>& /*description*/) override {}
  void show(const Iteration& step, double seconds) override;
  void note(const std::string& text) override;

 private:
  void begin_next_run();
  std::string heading() const;
  std::string time_left(double spent_on_this_run) const;
  void print(const std::string& text) const;

  Console console_;
  std::vector<Run> runs_;
  std::size_t ended_ = 0;
  double effort_made_ = 0;
  double seconds_spent_ = 0;
  Stopwatch run_clock_;
  double shown_at_ = 0;
  std::vector<std::string> warned_;
};

}  // namespace steadfast
