#pragma once

#include <string>
#include <vector>

#include "study/display.hpp"
#include "study/job.hpp"

namespace steadfast {

/// Shows a study: a line for each run that has ended, with the time left. Meanwhile a terminal has a line that follows
/// the steps, and a log gets one every half minute.
class Progress : public Display {
 public:
  /// `efforts` has the expected cost of each run, in any unit.
  Progress(Console console, std::vector<double> efforts);
  ~Progress() override;

  void start_run(std::string label);
  void end_run(const Summary& summary);

  /// Ends a run whose result was there already.
  void keep_run(const Summary& summary);

  void begin(const std::vector<std::string>& /*description*/) override {}
  void show(const Iteration& step, double seconds) override;
  void note(const std::string& text) override;

 private:
  std::string heading() const;
  std::string time_left(double spent_on_this_run) const;
  void print(const std::string& text) const;

  Console console_;
  std::vector<double> efforts_;
  std::size_t ended_ = 0;
  std::string label_;
  double effort_made_ = 0;
  double seconds_spent_ = 0;
  Stopwatch run_clock_;
  double shown_at_ = 0;
  std::vector<std::string> warned_;
};

}  // namespace steadfast
